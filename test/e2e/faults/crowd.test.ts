import { expect, test } from "bun:test";
import { LEAST_SPARE_VECTORS } from "../../../src/store/upkeep.ts";
import { mockProvider } from "../../models/mock-provider.ts";
import { churningProject, expectSameAsFresh, IS_LONG_RUN, SEED } from "../../support/churn.ts";
import { project } from "../../support/project.ts";
import { seeded } from "../../support/random.ts";

const SECONDS = IS_LONG_RUN ? 60 : 3;
const TROUBLE = /lock|busy|sqlite|damaged|failed|keyword only/i;

test("two servers and a command start together on a fresh project", async () => {
  const p = project({ "a.md": "aardvark" });
  const served = async () => {
    await using server = await p.mcp();
    return await server.json("probe_search", { query: "aardvark" });
  };
  for (const reply of await Promise.all([served(), served(), p.json(["search", "aardvark"])])) {
    expect(reply.results).toMatchObject([{ file: "a.md" }]);
    expect(reply.warnings.join()).not.toMatch(TROUBLE);
  }
});

// `clear` drops vectors, so only without it can a text's second embedding be called a fault.
test.each(["clear", "status"])(
  "eight processes share a changing project, one of them running %s",
  async (eighth) => {
    const random = seeded(SEED);
    using mock = mockProvider();
    const env = {
      PROBE_EMBEDDING_PROVIDER: "ollama",
      PROBE_EMBEDDING_BASE_URL: mock.url("ollama"),
      PROBE_EMBEDDING_DIMENSIONS: "32",
    };
    const { p, change } = churningProject(random, 8, env);
    const counts = { changes: 0, replies: 0, ingested: 0 };
    const troubles = [];
    {
      await using first = await p.mcp({ env: { PROBE_BACKGROUND: "1" } });
      await using second = await p.mcp({ env: { PROBE_BACKGROUND: "1" } });
      const ingest = () =>
        p.json(["ingest", "-", "--source", `note ${counts.ingested}`], {
          stdin: Buffer.from(`note ${counts.ingested++}`),
        });
      const actors = [
        () => first.json("probe_search", { query: "camel" }),
        () => second.json("probe_search", { query: "badger" }),
        () => p.json(["search", "gecko"]),
        () => p.json(["search", "heron", "--mode=keyword"]),
        () => p.json(["index"]),
        () => p.json(["index", "--full"]),
        ingest,
        () => p.json([eighth]),
      ];
      const deadline = Date.now() + SECONDS * 1000;
      const repeat = async (step, pauseMs) => {
        do await step().then(() => Bun.sleep(pauseMs));
        while (Date.now() < deadline);
      };
      const act = async (actor) => {
        const { warnings } = await actor().catch((error) => ({ warnings: [`failed: ${error}`] }));
        troubles.push(...warnings.filter((warning) => TROUBLE.test(warning)));
        counts.replies++;
      };
      const disturb = async () => {
        change();
        counts.changes++;
      };
      await Promise.all([repeat(disturb, 250), ...actors.map((actor) => repeat(() => act(actor), 50))]);
    }
    expect(troubles).toEqual([]);
    await expectSameAsFresh(p, "camel");
    expect((await p.json(["list"])).files.filter(({ source }) => source)).toHaveLength(counts.ingested);
    const texts = mock.requests.flatMap(({ texts }) => texts).filter((text) => /\d/.test(text));
    expect(texts).not.toBeEmpty();
    // A text that is gone may lose its vector, but only once that many newer ones are kept.
    const twice = texts.filter((text, i) => texts.slice(Math.max(0, i - LEAST_SPARE_VECTORS), i).includes(text)).length;
    if (IS_LONG_RUN) console.log({ eighth, ...counts, embedded: texts.length, distinct: new Set(texts).size, twice });
    if (eighth !== "clear") expect(twice).toBe(0);
  },
  IS_LONG_RUN ? 600_000 : undefined,
);
