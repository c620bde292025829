/**
 * Keeps the `size` ids with the highest scores, and all that tie with the last of them. So the outcome does not
 * depend on the order of the offers, which differs between two indexes of the same files.
 */
export class TopK {
  private readonly kept: number[] = [];
  private readonly scores: number[] = [];
  /** The best scores so far, as a binary heap with the lowest first. */
  private readonly heap: Float64Array;
  /** What an offer must reach. A caller's loop can spare itself the call. */
  floor = Number.NEGATIVE_INFINITY;

  constructor(size: number) {
    this.heap = new Float64Array(Math.max(1, size)).fill(this.floor);
  }

  offer(id: number, score: number): void {
    if (score < this.floor) return;
    this.kept.push(id);
    this.scores.push(score);
    const { heap } = this;
    let at = 0;
    for (let child = 1; child < heap.length; child = at * 2 + 1) {
      if (child + 1 < heap.length && (heap[child + 1] ?? 0) < (heap[child] ?? 0)) child++;
      if ((heap[child] ?? 0) >= score) break;
      heap[at] = heap[child] ?? 0;
      at = child;
    }
    heap[at] = score;
    this.floor = heap[0] ?? score;
  }

  /** In the order in which they were offered. */
  ids(): number[] {
    return this.kept.filter((_, at) => (this.scores[at] ?? this.floor) >= this.floor);
  }
}
