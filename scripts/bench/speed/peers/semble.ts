import { join } from "node:path";
import { type Bench, environment, kept, remove } from "../bench.ts";
import { code, linuxTree } from "../inputs.ts";
import { nth, QUERIES } from "../queries.ts";
import { type Command, type Peer, run } from "../timing.ts";
import { miniLm, pipInstall } from "./install.ts";

const VERSION = "0.7.0";

export async function semble(bench: Bench, files: number) {
  // Model2Vec 0.10 admits tokenizers 1.0, but cannot load a model with it.
  await pipInstall(bench, "tokenizers<1");
  const bin = await pipInstall(bench, `semble[mcp]==${VERSION}`);
  const env = environment(bench, "semble");
  const model = await kept(join(bench.work, "models", "static"), async (draft) => {
    const inputs = [join(await miniLm(bench), "tokenizer.json"), join(await linuxTree(bench), "fs")];
    await run({ argv: [join(bin, "python"), join(import.meta.dir, "static-model.py"), ...inputs, draft], env });
  });
  const { root } = await code(bench, files, "semble");
  const cache = `${root}.cache`;
  bench.notes.add(
    `semble ${VERSION} runs with \`--content all\` and, for timing only, a local static model with random weights, as large as its own (16 million: 62,500 × 256, float32).`,
  );
  const ownEnv = { ...env, SEMBLE_MODEL_NAME: model, SEMBLE_CACHE_LOCATION: cache };
  return {
    root,
    dropIndex: () => remove(cache),
    server: { argv: [join(bin, "semble"), "--content", "all"], env: ownEnv },
    search: (query: string): Command => ({
      argv: [join(bin, "semble"), "search", query, root, "--top-k", "10", "--content", "all"],
      env: ownEnv,
      expect: /"file_path"/,
    }),
  };
}

/** It indexes and embeds everything for its first search. */
export function sembleFromNothing(bench: Bench, files: number): Peer {
  return {
    name: "semble",
    async prepare() {
      const peer = await semble(bench, files);
      await run(peer.search(nth(QUERIES, -1)));
      return (round) => {
        peer.dropIndex();
        return run(peer.search(nth(QUERIES, round)));
      };
    },
  };
}
