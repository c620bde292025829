/** A chunk's id holds its file's id, so that going from one to the other, or scoping a search, needs no join. */
export const POSITION_BITS = 20;
export const POSITIONS = 2 ** POSITION_BITS;

export function fileOf(chunk: number): number {
  return Math.floor(chunk / POSITIONS);
}

/** The lowest and highest ids that a file's chunks can have. */
export function chunkRange(file: number): [first: number, last: number] {
  return [file * POSITIONS, (file + 1) * POSITIONS - 1];
}

/** Chunks whose ids agree above this many bits, those of 64 files, make a block of the vector shortlist. */
export const BLOCK_BITS = 26;

/** The ids of the files to search, or null for all of them. */
export type Scope = ReadonlySet<number> | null;

export function inScope(scope: Scope, chunk: number): boolean {
  return !scope || scope.has(fileOf(chunk));
}
