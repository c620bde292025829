import type { ChunkRow } from "../../store/chunks.ts";
import type { FileRow } from "../../store/files.ts";

/** A chunk in its place in an order. */
export interface Ranked {
  file: FileRow;
  chunk: ChunkRow;
  /** Comparable only within one search. */
  value: number;
  /** The definition that was asked for, where the chunk holds several. */
  symbol?: string;
  /** The line that a frame or a message leads to. */
  line?: number;
  /** What each signal added and, marked with ×, what each factor multiplied by. */
  explain(): Record<string, number>;
}

export interface Ranking {
  /** Best first. */
  order: Iterable<Ranked>;
  /** How likely it is that the first is right. */
  confidence: number;
  /** False if nothing in the project has to do with the query. */
  isAnswerable: boolean;
  /** What its reader must know about how the query was taken. */
  warning?: string;
}
