/** node fill-local-rag.mjs PACKAGE_FOLDER DATABASE CHUNKS_JSON: stores chunks as mcp-local-rag's ingest would. */
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, extname } from "node:path";

const [folder, dbPath, file] = process.argv.slice(2);
const { createVectorStore } = await import(`${folder}/dist/cli/common.js`);
const store = createVectorStore({ dbPath });
await store.initialize();
await store.insertChunks(
  JSON.parse(readFileSync(file, "utf8")).map((chunk) => ({
    ...chunk,
    id: randomUUID(),
    metadata: { fileName: basename(chunk.filePath), fileSize: chunk.text.length, fileType: extname(chunk.filePath) },
    timestamp: new Date().toISOString(),
  })),
);
await store.optimize();
