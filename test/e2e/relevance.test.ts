/** A small guard on ranking. The project and its labels were written by a model; scripts/bench/relevance.ts is the real measure. */
import { Database } from "bun:sqlite";
import { describe, expect, test } from "bun:test";
import { numbered, project } from "../support/project.ts";

const SHOP = {
  "src/http/retry.ts": `export class RetryPolicy {
  /** Waits twice as long after each failed attempt, with jitter. */
  delay(attempt: number): number {
    return Math.min(this.ceiling, this.base * 2 ** attempt) * Math.random();
  }
}
`,
  "src/http/client.ts": `import { RetryPolicy } from "./retry";

export async function send(request: Request, policy: RetryPolicy = new RetryPolicy()) {
  const response = await fetch(request);
  return response.ok ? response : schedule(request, policy as RetryPolicy);
}
`,
  "src/auth/password.ts": `/** Hashes a password with a random salt before it is stored. */
export function hashPassword(password: string): string {
  return argon2(password, randomSalt());
}
`,
  "src/billing/invoice.ts": `/** Adds up an order's lines and applies sales tax. */
export function invoiceTotal(lines: Line[], taxRate: number): number {
  return lines.reduce((sum, line) => sum + line.price * line.quantity, 0) * (1 + taxRate);
}
`,
  "src/queue.ts": `/** Puts a job on the Postgres queue. */
export function enqueue(job: Job) {
  return postgres.insert("queue", job);
}
`,
  "test/retry.test.ts": `test("RetryPolicy delay doubles after each failed attempt", () => {
  expect(new RetryPolicy().delay(2)).toBeLessThan(new RetryPolicy().delay(9));
});
`,
  "examples/retry-demo.ts":
    "// Shows the retry delay after each failed attempt.\nconsole.log(new RetryPolicy().delay(1));\n",
  "docs/adr/0003-queue.md":
    "# Keep the job queue in Postgres\n\nWe chose Postgres over Redis for the queue, since a job must commit with its order.\n",
  "docs/guide.md": `# Guide

## Retries

To configure retries, set \`retry.attempts\` and \`retry.base\` in shop.yaml.

## Queue

Start a queue worker with \`shop work\`. It polls Postgres every second.

## Holidays

The warehouse is closed on Christmas Day, so parcels leave later that week.
`,
  "CHANGELOG.md": "# Changes\n\n## 2.10.30\n\nFaster invoices.\n\n## 2.10.3\n\nFix a crash at start.\n",
};

const BY_WORDS = [
  ["how is the retry delay computed", "src/http/retry.ts"],
  ["RetryPolicy", "src/http/retry.ts"],
  ["RetryPolicy.delay", "src/http/retry.ts"],
  ["password hashing", "src/auth/password.ts"],
  ["invoice total with tax", "src/billing/invoice.ts"],
  ["why did we choose Postgres for the queue", "docs/adr/0003-queue.md"],
  ["how do I configure retries", "docs/guide.md"],
  ["tests for the retry delay", "test/retry.test.ts"],
];

const BY_MEANING = [
  ["protect login credentials from theft", "src/auth/password.ts"],
  ["festive season shipping", "docs/guide.md"],
  ["how much does the customer owe", "src/billing/invoice.ts"],
];

const shop = project(SHOP);
const search = (query, ...flags) => shop.json(["search", query, ...flags]);

describe.each(["hybrid", "keyword"])("the right file comes first in %s mode", (mode) => {
  test.each(BY_WORDS)("%s", async (query, file) => {
    expect((await search(query, "--mode", mode)).results[0].file).toBe(file);
  });
});

test.each(BY_MEANING)("meaning finds: %s", async (query, file) => {
  expect((await search(query)).results[0].file).toBe(file);
});

test("a good match scores high, and nonsense gets a hint and no hits", async () => {
  const [good, nonsense] = [await search("password hashing"), await search("purple elephant xylophone")];
  expect(good.results[0].score).toBeGreaterThan(0.7);
  expect(good.warnings).toEqual([]);
  expect(nonsense.results).toEqual([]);
  expect((await search("purple elephant xylophone", "--min-score", "0")).results[0].score).toBeLessThan(0.3);
  expect(nonsense.warnings.join()).toContain("Nothing matched well");
});

test("--min-score drops weak hits, and is lowered when it would drop them all", async () => {
  const strict = await search("password hashing", "--min-score", "0.6");
  expect(strict).toMatchObject({
    threshold_used: 0.6,
    threshold_lowered: false,
    results: [{ file: "src/auth/password.ts" }],
  });
  const lowered = await search("invoice for the customer", "--min-score", "0.99");
  expect(lowered.threshold_lowered).toBe(true);
  expect(lowered.results[0].score).toBeGreaterThanOrEqual(lowered.threshold_used);
});

test("--group similar stops after a lone strong hit", async () => {
  expect((await search("password hashing", "--group", "similar")).results).toHaveLength(1);
});

test("--explain names the signals and the factors", async () => {
  const { results } = await search("RetryPolicy", "--explain");
  expect(results[0].explain.definition).toBeGreaterThan(0);
  expect(results.find(({ file }) => file.startsWith("test/")).explain["× test"]).toBeLessThan(1);
  expect((await shop.run(["search", "RetryPolicy", "--explain", "-k", "1"])).stdout).toMatch(
    /bm25 \d\.\d\d \+ definition/,
  );
});

test("keyword_weight moves between words and meaning", async () => {
  const p = project({
    "a.txt": "Check the paper feeding tray when the printer jams.",
    "b.txt": "Young cats drink milk twice a day.",
  });
  const firstWith = async (weight) => {
    p.write({ ".probe/config.yaml": `search: { keyword_weight: ${weight} }` });
    return (await p.json(["search", "feeding a kitten"])).results[0].file;
  };
  expect([await firstWith(1), await firstWith(0)]).toEqual(["a.txt", "b.txt"]);
});

test("a chunk with no vector yet still beats embedded ones that match less", async () => {
  const p = project(
    numbered(
      12,
      (i) => `notes/${i}.md`,
      (i) => `Meeting ${i} touched on the budget and on hiring.`,
    ),
  );
  await p.json(["index"]);
  const filler = numbered(
    320,
    (i) => `log/${i}.md`,
    (i) => `Entry ${i} of the log.`,
  );
  p.write({ ...filler, "plan.md": "The budget for the lighthouse restoration was approved." });
  const reply = await p.json(["search", "lighthouse restoration budget"]);
  expect(reply.pending_embeddings).toBe(321);
  expect(reply.results[0].file).toBe("plan.md");
});

test("the words at the end of a long dense chunk reach its vector", async () => {
  const noise = Array.from({ length: 160 }, (_, i) => `q${i}z`).join(" ");
  const p = project({
    "a.txt": `${noise} Astronauts repaired the space telescope.`,
    "b.txt": `${noise} Farmers harvested the autumn wheat.`,
  });
  const first = async (query) => (await p.json(["search", query, "--mode", "vector"])).results[0].file;
  expect([await first("orbit and rockets"), await first("crops and agriculture")]).toEqual(["a.txt", "b.txt"]);
  using db = new Database(p.path(".probe/probe.db"), { readonly: true });
  expect(db.query("SELECT chunks FROM totals").get()).toEqual({ chunks: 2 });
});

test("a large project answers no foreign question by keyword, unless it has a file of that name", async () => {
  const p = project({
    ...numbered(
      520,
      (i) => `app/page${i}.py`,
      (i) => `def show_${i}(state):\n    return state\n`,
    ),
    "app/signals.py": "started = Signal()\n",
  });
  const ask = (query) => p.json(["search", query, "--mode", "keyword"]);
  expect((await ask("terraform state bucket")).results).toEqual([]);
  expect((await ask("lifecycle signals emitted upstream")).results[0].file).toBe("app/signals.py");
});
