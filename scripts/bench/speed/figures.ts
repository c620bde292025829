/** Measured values, their targets, and the table that shows them. */

export interface Sample {
  values: number[];
  peakMb?: number;
}

/** What probe is compared with. One that could not run has a failure and no values. */
export interface PeerSample extends Sample {
  name: string;
  failure?: string;
}

type Target = [of: "ratio" | "value" | "peak", relation: "≤" | "≥" | "about", limit: number];

export interface Figure {
  measure: string;
  unit: string;
  probe: Sample;
  peer?: PeerSample;
  targets?: Target[];
}

/** "About" allows this much more. */
const ABOUT = 1.2;

export function percentile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * share;
  const [below = NaN, above = NaN] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

export function median(values: number[]): number {
  return percentile(values, 0.5);
}

export function converted<T extends Sample>(sample: T, convert: (value: number) => number): T {
  return { ...sample, values: sample.values.map(convert) };
}

function shown(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return "";
  return value.toLocaleString("en", value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

function summary({ values }: Sample, unit: string): string {
  const spread = `${shown(percentile(values, 0.05))}–${shown(percentile(values, 0.95))}, n=${values.length}`;
  return `${shown(median(values))} ${unit}${values.length > 1 ? ` (${spread})` : ""}`;
}

function cells({ measure, unit, probe, peer, targets = [] }: Figure): string[] {
  const value = median(probe.values);
  const found = { value, ratio: value / median(peer?.values ?? []), peak: probe.peakMb ?? NaN };
  const suffix = { value: unit, ratio: "×", peak: "MB peak" };
  const verdicts = targets.map(([of, relation, limit]) => {
    if (Number.isNaN(found[of])) return "not compared";
    const met = { "≤": found[of] <= limit, "≥": found[of] >= limit, about: found[of] <= limit * ABOUT }[relation];
    return met ? "met" : "**missed**";
  });
  return [
    measure,
    summary(probe, unit),
    shown(probe.peakMb),
    peer ? `${peer.name}: ${peer.failure ? "could not run" : summary(peer, unit)}` : "",
    shown(peer?.peakMb),
    shown(found.ratio),
    targets.map(([of, relation, limit]) => `${relation} ${limit} ${suffix[of]}`.trim()).join("; "),
    verdicts.join("; "),
  ];
}

export function table(figures: (Figure & { row: string })[]): string {
  const head = ["Row", "Measure", "probe", "Peak MB", "Compared with", "Peak MB", "Ratio", "Target", "Result"];
  const rows = [head, head.map(() => "---"), ...figures.map((figure) => [figure.row, ...cells(figure)])];
  return [
    ...rows.map((row) => `| ${row.join(" | ")} |`),
    "",
    `Medians, with the 5th to 95th percentile. "About" allows ${ABOUT} times the figure. Memory is resident memory`,
    "summed over the process tree, so pages that processes share count more than once.",
    ...new Set(
      figures.flatMap(({ peer }) => (peer?.failure ? `\n**${peer.name} could not run:** ${peer.failure}` : [])),
    ),
  ].join("\n");
}
