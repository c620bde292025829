/**
 * scripts/run bench/speed/chart NAME=SECONDS,RELEVANCE… [--title TEXT] [--relevance LABEL] > docs/chart.svg
 *
 * Draws relevance against the time to a first answer. Points whose name starts with "probe," or is "probe" stand out.
 */
import { parseArgs } from "node:util";

const [WIDTH, HEIGHT] = [720, 420];
const PLOT = { left: 70, right: WIDTH - 30, top: 50, bottom: HEIGHT - 60 };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    title: { type: "string", default: "Relevance against time to first answer" },
    relevance: { type: "string", default: "NDCG@10" },
  },
});

const points = positionals.map((argument) => {
  const [, name = "", seconds, relevance] = argument.match(/^(.+)=([\d.]+),([\d.]+)$/) ?? [];
  return { name, seconds: Number(seconds), relevance: Number(relevance) };
});
if (points.length === 0 || !points.every(({ seconds, relevance }) => seconds > 0 && relevance <= 1)) {
  console.error("Give each point as NAME=SECONDS,RELEVANCE, with seconds above 0 and relevance from 0 to 1");
  process.exit(2);
}

/** The whole numbers that enclose the values, with room at both ends. */
function axis(positions: number[], from: number, to: number) {
  const [low, high] = [Math.floor(Math.min(...positions) - 0.1), Math.ceil(Math.max(...positions) + 0.1)];
  return {
    ticks: Array.from({ length: high - low + 1 }, (_, i) => low + i),
    place: (position: number) => Math.round(from + ((position - low) / (high - low)) * (to - from)),
  };
}

function text(x: number, y: number, content: string, anchor = "middle", more = ""): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}"${more}>${Bun.escapeHTML(content)}</text>`;
}

const decades = points.map(({ seconds }) => Math.log10(seconds));
const tenths = points.map(({ relevance }) => relevance * 10);
const [x, y] = [axis(decades, PLOT.left, PLOT.right), axis(tenths, PLOT.bottom, PLOT.top)];

const elements = [
  `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
  text(PLOT.left, 28, values.title, "start", ' font-size="16" font-weight="bold"'),
  text((PLOT.left + PLOT.right) / 2, HEIGHT - 16, "Seconds to the first answer (log scale; left is better)"),
  text(-(PLOT.top + PLOT.bottom) / 2, 22, values.relevance, "middle", ' transform="rotate(-90)"'),
  ...x.ticks.flatMap((tick) => [
    `<path d="M${x.place(tick)} ${PLOT.top}V${PLOT.bottom}" stroke="#ddd"/>`,
    text(x.place(tick), PLOT.bottom + 20, (10 ** tick).toLocaleString("en")),
  ]),
  ...y.ticks.flatMap((tick) => [
    `<path d="M${PLOT.left} ${y.place(tick)}H${PLOT.right}" stroke="#ddd"/>`,
    text(PLOT.left - 8, y.place(tick) + 4, (tick / 10).toFixed(1), "end"),
  ]),
  ...points.flatMap(({ name, seconds, relevance }) => {
    const [cx, cy] = [x.place(Math.log10(seconds)), y.place(relevance * 10)];
    const fill = ` fill="${/^probe(,|$)/.test(name) ? "#0b62d6" : "#555"}"`;
    const label =
      cx > WIDTH * 0.7 ? text(cx - 10, cy + 4, name, "end", fill) : text(cx + 10, cy + 4, name, "start", fill);
    return [`<circle cx="${cx}" cy="${cy}" r="6"${fill}/>`, label];
  }),
];

const frame = `xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13"`;
console.log(
  `<svg ${frame} role="img">\n<title>${Bun.escapeHTML(values.title)}</title>\n${elements.join("\n")}\n</svg>`,
);
