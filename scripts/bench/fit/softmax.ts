/** Fits weights so that, within each list, the right items get most of the probability. */

export interface List {
  /** Each item's signals. */
  items: number[][];
  right: boolean[];
  /** How much the list counts. */
  weight: number;
}

const STEPS = 300;
const RATE = 0.15;

function dot(a: number[], b: number[]): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += (a[at] ?? 0) * (b[at] ?? 0);
  return total;
}

function addGradient({ items, right, weight }: List, weights: number[], gradient: number[]): void {
  const odds = items.map((item) => Math.exp(dot(item, weights)));
  const all = odds.reduce((total, own) => total + own, 0);
  const ofRight = odds.reduce((total, own, at) => total + (right[at] ? own : 0), 0);
  for (const [at, item] of items.entries()) {
    const pull = weight * (odds[at] ?? 0) * (1 / all - (right[at] ? 1 / ofRight : 0));
    for (let signal = 0; signal < item.length; signal++)
      gradient[signal] = (gradient[signal] ?? 0) + pull * (item[signal] ?? 0);
  }
}

/** Adam on the log loss. `penalty` pulls each weight toward its `prior`, which keeps those that the data cannot tell. */
export function fitSoftmax(all: List[], priors: number[], penalty: number): number[] {
  const lists = all.filter(({ right }) => right.includes(true));
  let weights = [...priors];
  let [mean, spread] = [priors.map(() => 0), priors.map(() => 0)];
  for (let step = 1; step <= STEPS; step++) {
    const gradient = weights.map((weight, at) => penalty * (weight - (priors[at] ?? 0)));
    for (const list of lists) addGradient(list, weights, gradient);
    mean = gradient.map((slope, at) => 0.9 * (mean[at] ?? 0) + 0.1 * slope);
    spread = gradient.map((slope, at) => 0.999 * (spread[at] ?? 0) + 0.001 * slope ** 2);
    const rate = (RATE * (1 - step / (STEPS + 1)) * Math.sqrt(1 - 0.999 ** step)) / (1 - 0.9 ** step);
    weights = weights.map((weight, at) => weight - (rate * (mean[at] ?? 0)) / (Math.sqrt(spread[at] ?? 0) + 1e-8));
  }
  return weights;
}
