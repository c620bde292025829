import { expect, test } from "bun:test";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { ADMIN } from "../../../scripts/postgres/server.ts";
import { eventually } from "../../support/machine.ts";
import { project } from "../../support/project.ts";
import { index, notes, READER, serverTest, useTeams } from "../../support/team.ts";

const team = useTeams();
const FILES = { ...notes(3), "zoo.txt": "The zebra grazes." };
const ON_SERVER = { PROBE_STORE_SEARCH: "server" };

/** Stands in front of the server, and passes nothing on once a client has sent `word`. */
async function stallingAt(t, word) {
  const proxy = createServer((client) => {
    const server = connect(t.server.port, "127.0.0.1").on("error", () => {});
    let isStalled = false;
    client.on("error", () => {}).on("close", () => server.destroy());
    client.on("data", (bytes) => {
      isStalled ||= bytes.includes(word);
      if (!isStalled) server.write(bytes);
    });
    server.pipe(client);
  });
  await once(proxy.listen(0, "127.0.0.1").unref(), "listening");
  return t.url().replace(`:${t.server.port}/`, `:${proxy.address().port}/`);
}

serverTest.each([
  ["a wrong password", (t) => t.url({ ...ADMIN, password: "wr0ng-s3cret" }), "refused the user or password"],
  ["a missing database", (t) => `${t.url()}x`, "no such database"],
  ["a missing extension", (t) => t.url(READER), "pgvector extension"],
  ["missing tables", (t) => t.sql("CREATE EXTENSION vector").then(() => t.url(READER)), "probe store schema"],
  ["a server without TLS", (t) => `${t.url()}?sslmode=require`, "TLS"],
  ["an unencoded password", (t) => t.url().replace(ADMIN.password, "123/wr0ng-s3cret"), "percent-encoded"],
  [
    "a newer schema",
    (t) => index(t.member(notes(1))).then(() => t.sql("INSERT INTO probe_schema VALUES (2)").then(() => t.url())),
    "upgrade probe",
  ],
])("with %s, all works locally, the cause is named, and no password shows", async (_, urlOf, cause) => {
  using t = await team();
  const p = t.member(FILES, { PROBE_STORE_URL: await urlOf(t), PROBE_VERBOSE: "1" });
  const named = [expect.stringContaining(cause)];
  const search = await p.json(["search", "zebra", "--mode", "vector"]);
  expect([search.results[0].file, search.pending_embeddings, search.warnings]).toEqual(["zoo.txt", 0, named]);
  p.write(notes(1, "cooking"));
  expect(await index(p)).toEqual({ embedded: 1, reused: 0, warnings: named });
  const commands = [["status", "--json"], ["doctor"], ["config"], ["store", "prune", "--older-than", "1d"]];
  const shown = [search, ...(await Promise.all(commands.map((command) => p.run(command))))];
  const stored = readdirSync(p.path(".probe")).map((file) => readFileSync(join(p.path(".probe"), file), "latin1"));
  expect(JSON.stringify(shown) + stored).not.toMatch(/s3cret|7c1e9b4a|9f3e/);
});

serverTest.each([
  ["at the login", "user"],
  ["in the search", "<=>"],
])("when the server goes silent %s, a server search answers by keyword, and loses nothing", async (_, word) => {
  using t = await team();
  const p = t.member(FILES, ON_SERVER);
  await index(p);
  const env = { PROBE_STORE_URL: await stallingAt(t, word), PGSSLMODE: "disable" };
  expect(await p.json(["search", "zebra", "--mode", "vector"], { env })).toMatchObject({
    results: [{ file: "zoo.txt" }],
    pending_embeddings: 0,
    warnings: [expect.stringContaining("timed out")],
  });
});

serverTest("a search that gives up on a locked table leaves no connection waiting on the server", async () => {
  using t = await team();
  const p = t.member(FILES, ON_SERVER);
  await index(p);
  await using administrator = new Bun.SQL({ url: t.url(), max: 1 });
  await administrator.unsafe("BEGIN; LOCK TABLE probe_vectors");
  expect((await p.json(["search", "zebra"])).warnings).toEqual([expect.stringContaining("timed out")]);
  await eventually(async () => (await t.rows("pg_locks WHERE NOT granted")) === 0);
});

serverTest("an MCP server rides out a restart of the store", async () => {
  using t = await team();
  await using server = await t.member(FILES, ON_SERVER).mcp();
  const search = async () => {
    const { results, warnings } = await server.json("probe_search", { query: "zebra", mode: "vector" });
    return [results[0].file, warnings];
  };
  expect(await search()).toEqual(["zoo.txt", []]);
  await t.server.stop();
  const whileDown = await search().finally(() => t.server.start());
  expect(whileDown).toEqual(["zoo.txt", [expect.stringContaining("cannot be reached")]]);
  expect(await search()).toEqual(["zoo.txt", []]);
});

serverTest("after a restart in mid-run, everything is published and nothing was embedded twice", async () => {
  using t = await team();
  t.mock.intercept = async () => {
    if (t.mock.requests.length === 5) await t.server.stop();
    if (t.mock.requests.length === 9) await t.server.start();
  };
  const { embedded, warnings } = await index(t.member(notes(520), ON_SERVER));
  expect([embedded, warnings]).toEqual([520, [expect.stringContaining("cannot be reached")]]);
  expect([t.sent().length, await t.rows()]).toEqual([520, 520]);
});

serverTest.skipIf(!Bun.which("openssl"))("TLS is used as the URL asks", async () => {
  using t = await team();
  const p = t.member(FILES);
  const [key, cert] = ["key.pem", "cert.pem"].map((file) => join(p.home, file));
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  Bun.spawnSync(["openssl", ...request.split(" "), "-keyout", key, "-out", cert]);
  await t.server.stop();
  await t.server.start({
    ssl: "on",
    ssl_key_file: t.server.writeFile("key.pem", readFileSync(key, "utf8")),
    ssl_cert_file: t.server.writeFile("cert.pem", readFileSync(cert, "utf8")),
    hba_file: t.server.writeFile("tls-only.conf", "hostssl all all 127.0.0.1/32 scram-sha-256\n"),
  });
  const error = async (query) => (await p.json(["status"], { env: { PROBE_STORE_URL: t.url() + query } })).store.error;
  for (const query of ["", "?sslmode=require", `?sslmode=verify-full&sslrootcert=${cert}`])
    expect(await error(query)).toBeUndefined();
  expect(await error("?sslmode=verify-full")).toContain("TLS check");
  expect(await error("?sslmode=disable")).toContain("no encryption");
});

test("a project's file cannot name a store", async () => {
  const p = project({ ...FILES, ".probe/config.yaml": "store: { name: postgres, url: 'postgres:///x' }\n" });
  const { store, warnings } = await p.json(["status"]);
  expect([store, warnings.join()]).toEqual([{ name: "local" }, expect.stringContaining("store.url is ignored")]);
  expect((await p.run(["config", "set", "store.namespace", "shop"])).stderr).toContain("add --global");
});

test.each(["PROBE_STORE_URL", "PROBE_STORE_NAME"])("a wrong %s is named without its password", async (variable) => {
  const { code, stderr } = await project(FILES).run(["status"], { env: { [variable]: "pg://me:s3cret@127.0.0.1/x" } });
  expect([code, stderr.includes(variable), stderr.includes("s3cret")]).toEqual([1, true, false]);
});
