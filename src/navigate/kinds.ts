export const REFERENCE_KINDS = ["call", "read", "write", "import", "type", "inheritance", "instantiation"] as const;

export type ReferenceKind = (typeof REFERENCE_KINDS)[number];
