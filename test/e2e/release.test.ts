import { afterAll, expect, test } from "bun:test";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import plugin from "../../plugin/.claude-plugin/plugin.json";
import { findTarget } from "../../scripts/build/targets.ts";
import { CHECKOUT, SCRATCH } from "../support/binary.ts";
import { project } from "../support/project.ts";
import { exec } from "../support/user.ts";

const target = findTarget().name;
const ARCHIVE = `probe-${target}.tar.gz`;
const folder = join(SCRATCH, "release");
const flags = ["--target", target, "--outdir", folder, "--repository", "OWNER/NAME", "--fast"];
const made = await exec([process.execPath, join(CHECKOUT, "scripts/release.ts"), ...flags]);
if (made.code !== 0) throw new Error(made.stderr);

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  fetch({ url }) {
    const [, fault, name] = new URL(url).pathname.split("/");
    const file = Bun.file(join(folder, name));
    if (fault === "missing") return new Response("", { status: 404 });
    if (fault === "unlisted") return new Response("abc  other.tar.gz\n");
    if (name === ARCHIVE && fault === "cut") return new Response(file.slice(0, 1000));
    if (name === ARCHIVE && fault === "altered") return new Response(new Blob([readFileSync(file.name), "x"]));
    return new Response(file);
  },
});
afterAll(() => server.stop());

/** Runs the released script over an older probe. */
async function upgrade(path, env = {}) {
  const p = project({ "bin/probe": "old", "notes.md": "Refunds take five days." });
  const variables = { PROBE_DOWNLOAD_URL: `${server.url}${path}/`, PROBE_INSTALL_DIR: p.path("bin"), ...env };
  return { p, ...(await exec(["sh", join(folder, "install.sh")], { env: { ...p.env, ...variables } })) };
}

test("the script installs a probe that searches by meaning, and says that PATH lacks it", async () => {
  const { p, code, stdout } = await upgrade("good", { PROBE_VERSION: `v${version}` });
  expect(code).toBe(0);
  expect(stdout).toContain("is not on your PATH");
  expect(readdirSync(p.path("bin"))).toEqual(["probe"]);
  const search = [p.path("bin/probe"), "search", "money back", "--mode", "vector", "--json"];
  expect(JSON.parse((await exec(search, { cwd: p.root, env: p.env })).stdout).results[0].file).toBe("notes.md");
});

test.each([
  ["cut", {}, "does not match"],
  ["altered", {}, "does not match"],
  ["missing", {}, "failed"],
  ["unlisted", {}, "does not list"],
  ["other-version", { PROBE_VERSION: "99.0.0" }, "not 99.0.0"],
])("a download that is %s leaves the old binary alone", async (path, env, message) => {
  const { p, code, stderr } = await upgrade(path, env);
  expect(code).toBe(1);
  expect(stderr).toContain(message);
  expect(readdirSync(p.path("bin"))).toEqual(["probe"]);
  expect(readFileSync(p.path("bin/probe"), "utf8")).toBe("old");
});

test("a system without a build is told so before any download", async () => {
  const { root, path } = project({ uname: "#!/bin/sh\necho Plan9\n" });
  chmodSync(path("uname"), 0o755);
  const { code, stdout, stderr } = await upgrade("good", { PATH: `${root}:${process.env.PATH}` });
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("no build for Plan9");
});

test("the formula and the script carry the repository, and the formula the archive's sum", () => {
  const read = (name) => readFileSync(join(folder, name));
  const sum = Bun.SHA256.hash(read(ARCHIVE), "hex");
  expect(`${read("probe.rb")}`).toContain(
    `OWNER/NAME/releases/download/v${version}/${ARCHIVE}"\n      sha256 "${sum}"`,
  );
  expect(`${read("install.sh")}`).toContain('repository="OWNER/NAME"');
});

test("the notices cover bundled code and embedded files", async () => {
  const { stdout } = await exec(["tar", "-xzOf", join(folder, ARCHIVE), "THIRD-PARTY-NOTICES"]);
  for (const part of ["Bun ", "zod ", "@modelcontextprotocol/sdk ", "sqlite-vec-", "web-tree-sitter ", "Xenova/"]) {
    expect(stdout).toContain(`=\n\n${part}`);
  }
});

test("the plugin has the package's version", () => {
  expect(plugin.version).toBe(version);
});
