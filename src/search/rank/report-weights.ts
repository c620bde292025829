/** What a report's signals count for. They add up to log odds. `bench/fit` fits them; docs/ranking.md says how. */

/** Which file it is about. */
export const FILE_WEIGHTS = {
  /** BM25 of the whole file, against the best source file's. */
  file_match: 1.85,
  /** The same for pasted code alone. */
  file_pasted: 0.79,
  /** The chunk that best matches the title, which is its author's own summary. */
  best_title: 1.08,
  /** The chunk that best matches the sentences. */
  best_sentences: 1.03,
  /** The third best chunk: a file about the subject matches in several places. */
  third_match: 2.16,
  /** The report has the words of the file's name. */
  file_name: 0.97,
  /** The report has the words of the file's folder. */
  folder: 0.48,
  /** The report gives the file's path. */
  path: 1.13,
  /** It defines a name that the report mentions and few others define. */
  defines_name: 0.33,
  /** It defines a member, and the report mentions both that and its class. */
  defines_member: 0.35,
  /** The title spells out one of its symbols. */
  symbol_in_title: 1.83,
  /** The report has the rare words of one of its classes. */
  class_name: 1.21,
  /** A trace ends in it, or nearly. */
  innermost_frame: 0.76,
  /** It has the string that made a message in the report. */
  holds_message: 0.77,
  /** The report quotes its lines. */
  holds_quoted: 0.94,
  /** The tests that go by its name match well. Tests use the reporter's words more than the source does. */
  test_twin: 0.62,
  /** Another source file in its folder matches well, so that part of the project is the subject. */
  neighbour: 1.21,
  /** It heads a package, and mostly lists and documents what other files do. */
  module_root: -0.93,
  /** Its best chunks branch and loop. Faults lie in logic more than in declarations. */
  file_logic: 1.71,
  /** Its length, which corrects for the many chances that a long file has to match. */
  size: 0.83,
  /** Its closest chunk by meaning to the title, against the candidates' mean. */
  file_meaning: 1.56,
  /** Tests repeat a report's steps. Not when the title is about tests. */
  test: -1.96,
  /** So do examples and benchmarks. */
  example: -0.25,
  /** And docs. Not when the title is about the docs. */
  docs: -1.39,
  /** Changelogs, data, declarations and compatibility layers. */
  peripheral: -0.95,
  /** Build scripts and borrowed code. */
  tooling: -0.86,
  /** The form that the report was filled in from. */
  template: -8,
  /** Docs or tests, when the title asks for them. It makes up for the signals that only source can have. */
  wanted: 6,
};

/** Which chunk of that file. */
export const CHUNK_WEIGHTS = {
  /** BM25 for the whole report. */
  bm25: 3.36,
  /** For the title. */
  title: 0.3,
  /** For the sentences. */
  sentences: 1.49,
  /** The report has the rare words of its symbol. */
  symbol: 1.12,
  /** It defines a name that the report mentions. */
  definition: 1.03,
  /** A frame's line lies in it; the more, the further in the frame is. */
  frame: 1.23,
  /** It is part of a frame's function. */
  frame_definition: 1.68,
  /** The report quotes its lines. */
  quoted: 2.06,
  /** It has the string that made a message. */
  message: 0.76,
  /** It branches and loops. */
  logic: 1.37,
  /** It is code rather than comment. */
  code_share: 1.42,
  /** It is a test inside a source file. */
  inline_test: -0.86,
  /** Its closeness by meaning to the title. */
  meaning: 1.31,
};

export type FileSignal = keyof typeof FILE_WEIGHTS;
export type ChunkSignal = keyof typeof CHUNK_WEIGHTS;

export const REPORT_WEIGHTS = { files: FILE_WEIGHTS, chunks: CHUNK_WEIGHTS };
export type ReportWeights = typeof REPORT_WEIGHTS;
