/**
 * What a release offered keeps working, and what it stored keeps opening. The fixtures only ever grow:
 * `PROBE_RECORD=1 scripts/run test promises` adds what is new, and never rewrites or removes anything.
 */
import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { COMMANDS } from "../../src/cli/commands.ts";
import { spellingOf } from "../../src/cli/flags/parameters.ts";
import { VARIABLES } from "../../src/settings/layer.ts";
import { SETTING_KEYS } from "../../src/settings/schema.ts";
import { SCHEMA_VERSION } from "../../src/store/schema.ts";
import { mockProvider } from "../models/mock-provider.ts";
import { project } from "../support/project.ts";

const FIXTURES = join(import.meta.dir, "../fixtures");
const isRecording = process.env.PROBE_RECORD === "1";

const FILES = {
  "retry.py":
    'def delay(attempt):\n    """Waits longer each time."""\n    return double(attempt)\n\n\ndef double(n):\n    return n * 2\n\n\ndef send():\n    delay(1)\n',
  "guide.md":
    "---\nstatus: accepted\n---\n# Guide\n\n## Retries\n\nA retry waits for its delay. Le café est prêt. 缓存数据\n",
};

const REPORTS = [
  ["index"],
  ["ingest", "guide.md", "--source", "note"],
  ["search", "retry delay", "--min-score", "0", "--explain", "--all-projects"],
  ["read", "retry.py"],
  ["outline", "retry.py"],
  ["status"],
  ["list"],
  ["list", "--skipped"],
  ["def", "delay"],
  ["refs", "delay"],
  ["calls", "delay"],
  ["history", "retry delay"],
  ["ask", "retry delay"],
  ["config", "get", "search.top_k"],
  ["projects", "add", "."],
  ["init"],
  ["doctor", "--no-network"],
  ["smoke"],
  ["skills", "install"],
  ["install", "--client", "cursor", "--dry-run"],
  ["uninstall", "--client", "cursor"],
  ["remove", "note"],
  ["clear"],
];

/** Objects whose keys are data, or diagnostics, rather than fields. */
const OPEN_MAPS = /\.(metadata|file_types|explain)$/;

function fieldsOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== "object" || value === null || OPEN_MAPS.test(path)) return [];
  return Object.entries(value).flatMap(([key, item]) => [`${path}.${key}`, ...fieldsOf(item, `${path}.${key}`)]);
}

async function commandSurface() {
  const lines = [];
  for (const [name, entry] of Object.entries(COMMANDS)) {
    lines.push(`command ${name}`);
    for (const parameter of (await entry.load()).parameters.filter(({ hidden }) => !hidden)) {
      const own = `command ${name} ${spellingOf(parameter)}`;
      lines.push(
        own,
        ...(parameter.short ? [`command ${name} -${parameter.short}`] : []),
        ...(parameter.choices ?? []).map((choice) => `${own} ${choice}`),
      );
    }
  }
  return [
    ...lines,
    ...SETTING_KEYS.map((key) => `setting ${key}`),
    ...VARIABLES.values().map((name) => `variable ${name}`),
  ];
}

async function serverSurface(p) {
  await using server = await p.mcp();
  const { client } = server;
  return [
    ...(await client.listTools()).tools.flatMap(({ name, inputSchema }) => [
      `tool ${name}`,
      ...Object.keys(inputSchema.properties ?? {}).map((key) => `tool ${name} ${key}`),
    ]),
    ...(await client.listPrompts()).prompts.map(({ name }) => `prompt ${name}`),
    ...(await client.listResources()).resources.map(({ uri }) => `resource ${uri}`),
    ...(await client.listResourceTemplates()).resourceTemplates.map(({ uriTemplate }) => `resource ${uriTemplate}`),
  ];
}

test("no command, flag, setting, variable, tool, argument or JSON field disappears", async () => {
  using mock = mockProvider();
  mock.answer = "After a delay [1].";
  const env = { PROBE_LLM_PROVIDER: "ollama", PROBE_LLM_BASE_URL: mock.url("ollama") };
  const p = project({ ...FILES, ".env": "A=1\n" }, { git: true, env });
  const offered = new Set([...(await commandSurface()), ...(await serverSurface(p))]);
  for (const args of REPORTS) {
    for (const field of fieldsOf(await p.json(args), `json ${args[0]} `)) offered.add(field);
  }

  const file = join(FIXTURES, "surface.txt");
  const recorded = () => new Set(existsSync(file) ? readFileSync(file, "utf8").trim().split("\n") : []);
  if (isRecording) writeFileSync(file, `${[...recorded().union(offered)].sort().join("\n")}\n`);
  expect([...recorded().difference(offered)], "promised, and gone").toEqual([]);
  expect(
    [...offered.difference(recorded())].filter((line) => !line.startsWith("json")),
    "new: record it",
  ).toEqual([]);
});

async function recordProject(archive) {
  const p = project({ ...FILES, ".probe/config.yaml": "search:\n  top_k: 2\n" });
  await p.json(["ingest", "-", "--source", "https://example.com/a", "--meta", "team=ops"], {
    stdin: Buffer.from("The pager rota changes on Mondays."),
  });
  await p.json(["index"]);
  const paths = [...new Bun.Glob("**").scanSync({ cwd: p.root, dot: true })];
  await Bun.write(
    archive,
    await new Bun.Archive(Object.fromEntries(paths.map((path) => [path, readFileSync(p.path(path))])), {
      compress: "gzip",
    }).bytes(),
  );
}

test.each(Array.from({ length: SCHEMA_VERSION }, (_, index) => index + 1))(
  "a .probe/ of schema version %d opens whole",
  async (version) => {
    const archive = join(FIXTURES, `schema-${version}.tar.gz`);
    if (isRecording && version === SCHEMA_VERSION && !existsSync(archive)) await recordProject(archive);
    const p = project();
    await new Bun.Archive(readFileSync(archive)).extract(p.root);

    // A search by keyword embeds nothing, so no chunk is pending only if the stored vectors were kept.
    const reply = await p.json(["search", "pager rota retry delay", "--mode", "keyword"]);
    expect(reply).toMatchObject({ pending_embeddings: 0, sources_searched: 3, results: { length: 2 } });
    expect(reply.warnings.join()).not.toContain("rebuilt");
    const [note] = (await p.json(["search", "who is on call", "--where", "team=ops"])).results;
    expect(note).toMatchObject({ source: "https://example.com/a", content: "The pager rota changes on Mondays." });

    // Deleting spells a chunk's words again. Any left behind mean that spelling changed without a migration.
    for (const path of [...Object.keys(FILES), ".probe/ingested"]) rmSync(p.path(path), { recursive: true });
    await p.json(["index"]);
    using db = new Database(p.path(".probe/probe.db"));
    db.run("CREATE VIRTUAL TABLE temp.terms USING fts5vocab(main, keywords, row)");
    expect(db.query("SELECT term FROM terms").all()).toEqual([]);
  },
);
