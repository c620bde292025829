export interface ScoredHit {
  symbol: string | null;
  file: string;
  start_line: number;
  end_line: number;
  char_range: [number, number];
  content?: string;
}

export interface Target {
  path: string;
  start_line?: number;
  end_line?: number;
}

export function hits(
  hit: Pick<ScoredHit, "file" | "start_line" | "end_line">,
  { path, start_line = 1, end_line = Number.POSITIVE_INFINITY }: Target,
): boolean {
  return hit.file === path && hit.start_line <= end_line && hit.end_line >= start_line;
}

/** NDCG@10 with every target worth 1, at the rank of its first hit. */
export function ndcg(results: ScoredHit[], targets: Target[]): number {
  const discount = (rank: number) => (rank >= 0 && rank < 10 ? 1 / Math.log2(rank + 2) : 0);
  const ranks = new Set(targets.map((target) => results.findIndex((hit) => hits(hit, target))));
  return sum([...ranks].map(discount)) / sum(targets.map((_, rank) => discount(rank)));
}

/** One over the rank of the first right hit, within the first ten. */
export function reciprocalRank(results: ScoredHit[], targets: Target[]): number {
  const rank = results.slice(0, 10).findIndex((hit) => targets.some((target) => hits(hit, target)));
  return rank < 0 ? 0 : 1 / (rank + 1);
}

const READ_CHARACTERS = 4000;

/** The share of the reference characters that lie within the first 4,000 characters of the hits. */
export function recall(results: ScoredHit[], file: string, references: [number, number][]): number {
  const missing = new Set(
    references.flatMap(([start, end]) => Array.from({ length: end - start }, (_, index) => start + index)),
  );
  const wanted = missing.size;
  let left = READ_CHARACTERS;
  for (const hit of results) {
    const [start, end] = hit.char_range;
    const read = Math.min(left, end - start);
    left -= read;
    if (hit.file === file) for (let at = start; at < start + read; at++) missing.delete(at);
  }
  return 1 - missing.size / wanted;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: number[]): number {
  return sum(values) / values.length;
}
