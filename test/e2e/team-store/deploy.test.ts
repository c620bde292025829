import { expect } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { index, notes, serverTest, useTeams } from "../../support/team.ts";

const team = useTeams();
const FOLDER = join(import.meta.dir, "../../../deploy/team-store");

serverTest("with the compose file's roles, ci makes the tables and publishes, and laptops only read", async () => {
  using t = await team();
  const { environment, volumes } = parse(readFileSync(join(FOLDER, "compose.yaml"), "utf8")).services.postgres;
  const [script] = volumes.find((volume) => volume.includes("initdb.d")).split(":");
  const env = Object.fromEntries(Object.keys(environment).map((name) => [name, `it's the ${name}`]));
  const psql = [join(t.server.bin, "psql"), "-X", "-v", "ON_ERROR_STOP=1", "-f", join(FOLDER, script), t.url()];
  expect(Bun.spawnSync(psql, { env }).stderr.toString()).toBe("");

  const as = (user) => ({ PROBE_STORE_URL: t.url({ user, password: env[`${user.toUpperCase()}_PASSWORD`] }) });
  expect(await index(t.member(notes(3), as("ci")))).toEqual({ embedded: 3, reused: 0 });
  expect(await index(t.member(notes(4), as("laptops")))).toEqual({ embedded: 1, reused: 3 });
  expect(await t.rows()).toBe(3);
});
