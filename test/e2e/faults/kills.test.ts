import { expect, test } from "bun:test";
import { mockProvider } from "../../models/mock-provider.ts";
import { churningProject, expectSameAsFresh, IS_LONG_RUN, SEED, WORDS } from "../../support/churn.ts";
import { seeded } from "../../support/random.ts";

const KILLS = IS_LONG_RUN ? 500 : 12;

/** Checking refreshes the index, so most kills go unchecked and the next process meets what they left. */
const KILLS_PER_CHECK = IS_LONG_RUN ? 5 : 4;

test(
  `after random changes and ${KILLS} kills, a refresh gives what a fresh index does`,
  async () => {
    const random = seeded(SEED);
    using mock = mockProvider();
    const env = {
      PROBE_EMBEDDING_PROVIDER: "ollama",
      PROBE_EMBEDDING_BASE_URL: mock.url("ollama"),
      PROBE_EMBEDDING_DIMENSIONS: "32",
    };
    const { p, change } = churningProject(random, 120, env);
    const commands = [
      ["index"],
      ["index"],
      ["index", "--full"],
      ["search", "camel"],
      ["clear"],
      ["ingest", "-", "--source", "note"],
    ];
    await p.json(["ingest", "-", "--source", "note"], { stdin: Buffer.from("version 0") });
    let versions = ["version 0"];
    const counts = { runs: 0, kills: 0, checks: 0 };

    // A kill is to land at any point of a run, on a machine of any speed, so each command's span adapts to how it ends.
    const spans = new Map(commands.map((command) => [command, 400]));
    while (counts.kills < KILLS) {
      random.some(1, 4, change);
      const command = random.pick(commands);
      const text = `version ${++counts.runs}`;
      const child = p.spawn(command, { stdin: Buffer.from(text) });
      const timer = setTimeout(() => child.kill("SIGKILL"), (spans.get(command) * (200 + random.below(800))) / 1000);
      const code = await child.exited;
      clearTimeout(timer);
      const wasKilled = child.signalCode === "SIGKILL";
      spans.set(command, spans.get(command) * (wasKilled ? 1.1 : 0.7));
      if (command[0] === "ingest") versions = wasKilled ? [...versions, text] : [text];
      if (!wasKilled)
        expect([code, await child.stderr.text()]).toEqual([0, expect.not.stringMatching(/damaged|failed/)]);
      else if (++counts.kills % KILLS_PER_CHECK === 0) {
        await expectSameAsFresh(p, random.pick(WORDS));
        expect(versions).toContain((await p.json(["read", "note"])).content);
        mock.requests.length = 0;
        counts.checks++;
      }
    }
    expect(await p.json(["index"])).toMatchObject({ pending_embeddings: 0, failed_embeddings: 0 });
    if (IS_LONG_RUN) console.log(counts);
  },
  IS_LONG_RUN ? 3_600_000 : undefined,
);
