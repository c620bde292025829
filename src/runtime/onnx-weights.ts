import { isAbsolute } from "node:path";

/** In protobuf, the key "location" of a tensor's `external_data`, and the tag of the value that follows it. */
const LOCATION_KEY = Buffer.from("\x0a\x08location\x12", "latin1");

/** The files in which a graph keeps its weights. Their names are relative to its folder, and none leads out of it. */
export function weightFiles(graph: Buffer): string[] {
  const names = new Set<string>();
  for (let at = graph.indexOf(LOCATION_KEY); at !== -1; at = graph.indexOf(LOCATION_KEY, at + 1)) {
    const start = at + LOCATION_KEY.length + 1;
    names.add(graph.toString("utf8", start, start + (graph[start - 1] ?? 0)));
  }
  return [...names].filter((name) => !isAbsolute(name) && !name.split(/[/\\]/).includes(".."));
}
