/** What a report's signals count for. They add up to log odds. `bench/fit` fits them; docs/ranking.md says how. */

/** Which file it is about. */
export const FILE_WEIGHTS = {
  /** BM25 of the whole file, against the best source file's. */
  file_match: 2.2,
  /** The same for pasted code alone. A large file holds those words by chance. */
  file_pasted: -1,
  /** The chunk that best matches the title, which is its author's own summary. */
  best_title: 1.9,
  /** The chunk that best matches the sentences. */
  best_sentences: 0,
  /** The chunk that best matches the pasted code and output. */
  best_pasted: 1.3,
  /** The third best chunk: a file about the subject matches in several places. */
  third_match: 2.1,
  /** The report has the words of the file's name. */
  file_name: 0.7,
  /** The title has them. */
  file_name_in_title: 0,
  /** The report has the words of the file's folder. */
  folder: 0.6,
  /** The report gives the file's path. */
  path: 0.8,
  /** The report names it as a module. */
  module: 0,
  /** It defines a name that the report mentions and few others define. */
  defines_name: 0,
  /** It defines a member, and the report mentions both that and its class. */
  defines_member: 1.5,
  /** The title spells out one of its symbols. */
  symbol_in_title: 1.4,
  /** The report has the rare words of one of its classes. */
  class_name: 1.9,
  /** A trace ends in it, or nearly. */
  innermost_frame: 1.3,
  /** It has the string that made a message in the report. */
  holds_message: 0.9,
  /** The report quotes its lines. */
  holds_quoted: 0,
  /** The tests that go by its name match well. Tests use the reporter's words more than the source does. */
  test_twin: 0.8,
  /** Its best chunks branch and loop. Faults lie in logic more than in declarations. */
  file_logic: 1,
  /** Its length, which corrects for the many chances that a long file has to match. */
  size: 0,
  /** Its closest chunk by meaning to the title, against the candidates' mean. */
  file_meaning: 0,
  /** Tests repeat a report's steps. Not when the title is about tests. */
  test: -2.5,
  /** So do examples and benchmarks. */
  example: -0.6,
  /** And docs. Not when the title is about the docs. */
  docs: -2.4,
  /** Changelogs, data, declarations and compatibility layers. */
  peripheral: -1,
  /** Build scripts and borrowed code. */
  tooling: -1.5,
  /** The form that the report was filled in from. */
  template: -8,
  /** Docs or tests, when the title asks for them. */
  wanted: 1,
};

/** Which chunk of that file. */
export const CHUNK_WEIGHTS = {
  /** BM25 for the whole report. */
  bm25: 4.1,
  /** For the title. */
  title: 0,
  /** For the sentences. */
  sentences: 2.5,
  /** The report has the rare words of its symbol. */
  symbol: 0.8,
  /** It defines a name that the report mentions. */
  definition: 0.8,
  /** A frame's line lies in it; the more, the further in the frame is. */
  frame: 0.6,
  /** It is part of a frame's function. */
  frame_definition: 1.6,
  /** The report quotes its lines. */
  quoted: 1.6,
  /** It has the string that made a message. */
  message: 0.4,
  /** It branches and loops. */
  logic: 1.5,
  /** It is code rather than comment. */
  code_share: 0.9,
  /** It is a test inside a source file. */
  inline_test: -2,
  /** Its closeness by meaning to the title. */
  meaning: 0,
};

export type FileSignal = keyof typeof FILE_WEIGHTS;
export type ChunkSignal = keyof typeof CHUNK_WEIGHTS;

export const REPORT_WEIGHTS = { files: FILE_WEIGHTS, chunks: CHUNK_WEIGHTS };
export type ReportWeights = typeof REPORT_WEIGHTS;
