import { join } from "node:path";
import { chunksOfFile, textOf } from "../../../../src/store/chunks.ts";
import { type Bench, environment, kept, once, remove } from "../bench.ts";
import { docs } from "../inputs.ts";
import { withStore } from "../probe.ts";
import { type Command, run } from "../timing.ts";
import { synthesizer, unit } from "../vectors.ts";
import { miniLm, npmInstall } from "./install.ts";

export const LOCAL_RAG = "mcp-local-rag";
const VERSION = "0.10.1";

async function localRag(bench: Bench, root: string, database: string) {
  const folder = await npmInstall(bench, LOCAL_RAG, VERSION);
  await miniLm(bench);
  bench.notes.add(
    `${LOCAL_RAG} ${VERSION} runs its default model, all-MiniLM-L6-v2 in float32; probe runs it in int8.`,
  );
  const env = { ...environment(bench, LOCAL_RAG), BASE_DIR: root, DB_PATH: database };
  return (...args: string[]): Command => ({
    argv: ["node", join(folder, "dist", "index.js"), ...args],
    cwd: root,
    env: { ...env, CACHE_DIR: join(bench.work, "models") },
  });
}

/** It takes a minute, so the rows that need it share one run. */
export const ingestDocs = once(async (bench) => {
  const { root, files } = await docs(bench, LOCAL_RAG);
  const command = await localRag(bench, root, `${root}.lancedb`);
  remove(`${root}.lancedb`);
  return {
    ingest: await run({ ...command("ingest", root), expect: new RegExp(`Succeeded: +${files}\\b`) }),
    query: (text: string): Command => ({ ...command("query", text), expect: /"filePath"/ }),
  };
});

/** The command for a server whose table holds the chunks of one of probe's projects. */
export async function localRagServer(bench: Bench, root: string): Promise<Command> {
  const database = await kept(`${root}.lancedb`, async (draft) => {
    const synthesize = await synthesizer(bench);
    const chunks = withStore(root, (store) =>
      store.db
        .query<{ id: number; path: string }, []>("SELECT id, path FROM files")
        .all()
        .flatMap(({ id, path }) =>
          chunksOfFile(store, id).map((chunk, chunkIndex) => ({
            filePath: join(root, path),
            chunkIndex,
            text: textOf(chunk),
            vector: [...unit(synthesize(path, chunk.key))],
          })),
        ),
    );
    const file = join(draft, "chunks.json");
    await Bun.write(file, JSON.stringify(chunks));
    const folder = await npmInstall(bench, LOCAL_RAG, VERSION);
    const argv = ["node", join(import.meta.dir, "fill-local-rag.mjs"), folder, draft, file];
    await run({ argv, env: environment(bench, LOCAL_RAG) });
    remove(file);
  });
  bench.notes.add(
    `For warm searches, ${LOCAL_RAG}'s table is filled directly, with probe's chunks and synthetic vectors.`,
  );
  return (await localRag(bench, root, database))();
}
