/** Where a definition and its parts lie in the text. */
export interface Extent {
  /** Where the comments and attributes above it begin; else `start`. */
  lead: number;
  start: number;
  nameStart: number;
  /** Missing for a declaration, or a value. */
  bodyStart?: number;
  end: number;
}

/** A definition as the index keeps it. */
export interface Outlined extends Extent {
  /** The qualified name: "RetryPolicy.delay". */
  symbol: string;
  kind: string;
  /** It lies inside a function. */
  local: boolean;
}

/** A stretch of a document and what it is about. Offsets are in UTF-16 units, `end` exclusive. */
export interface Span {
  start: number;
  end: number;
  /** The qualified name of the definition this is, or lies in: "RetryPolicy.delay". */
  symbol?: string;
  /** The headings or keys above it: "Guide > Retries". */
  headerPath?: string;
  /** The qualified names of the definitions that begin here. */
  defines?: string[];
  /** Those definitions themselves. */
  definitions?: Outlined[];
  /** Text from elsewhere in the document that is needed to understand this, such as a table's header row. */
  context?: string;
}

/** A span with its text and position. A document's chunks tile it: joined in order, they are its whole text. */
export interface Chunk extends Span {
  text: string;
  /** Of the first character, from 1. */
  line: number;
  /** Of the first character, in code points. */
  offset: number;
  page?: number;
}
