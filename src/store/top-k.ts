/**
 * Keeps the `size` ids with the highest scores, and all that tie with the last of them. So the outcome does not
 * depend on the order of the offers, which differs between two indexes of the same files.
 */
export class TopK {
  private kept: number[] = [];
  private scores: number[] = [];
  private floor = Number.NEGATIVE_INFINITY;
  private room: number;

  constructor(private readonly size: number) {
    this.room = size * 2;
  }

  offer(id: number, score: number): void {
    if (score < this.floor) return;
    this.kept.push(id);
    if (this.scores.push(score) >= this.room) this.trim();
  }

  private trim(): void {
    const { kept, scores } = this;
    const floor = new Float64Array(scores).sort().at(-this.size) ?? this.floor;
    this.kept = kept.filter((_, index) => (scores[index] ?? floor) >= floor);
    this.scores = scores.filter((score) => score >= floor);
    this.floor = floor;
    this.room = Math.max(this.size, this.kept.length) * 2;
  }

  /** In the order in which they were offered. */
  ids(): number[] {
    this.trim();
    return this.kept;
  }
}
