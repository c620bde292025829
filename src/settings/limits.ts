/** Bounds on requests, set well above what people bring. docs/security.md lists them. */
export const MOST_QUERY_CHARACTERS = 100_000;
export const MOST_HITS = 1000;
export const MOST_TOKENS = 1_000_000;
export const MOST_LIST_ITEMS = 200;
export const MOST_INGEST_MEGABYTES = 20;

/** Every hit repeats its document's metadata, and must still fit a reply. */
export const MOST_METADATA_CHARACTERS = 8000;
