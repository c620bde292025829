/** A chunk's id holds its file's id, so that going from one to the other, or scoping a search, needs no join. */
export const POSITION_BITS = 20;
const POSITIONS = 2 ** POSITION_BITS;

export function fileOf(chunk: number): number {
  return Math.floor(chunk / POSITIONS);
}

/** The lowest and highest ids that a file's chunks can have. */
export function chunkRange(file: number): [first: number, last: number] {
  return [file * POSITIONS, (file + 1) * POSITIONS - 1];
}

/** The ids of the files to search, or null for all of them. */
export type Scope = number[] | null;

/** A condition on a column of chunk ids. Bind `$scope` to `JSON.stringify(scope)`. */
export function inScope(column: string): string {
  return `($scope = 'null' OR ${column} >> ${POSITION_BITS} IN (SELECT value FROM json_each($scope)))`;
}
