/** Random changes to a project, and ways to tell that its index came through them. */
import { Database } from "bun:sqlite";
import { expect } from "bun:test";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { numbered, project } from "./project.ts";
import type { Random } from "./random.ts";

/** `scripts/run faults` sets these. */
export const IS_LONG_RUN = process.env.PROBE_FAULTS_LONG === "1";
export const SEED = Number(process.env.PROBE_FAULTS_SEED ?? 1);

export const WORDS = "aardvark badger camel dingo egret ferret gecko heron ibex jackal koala lemur 缓存 café".split(
  " ",
);

const nameOf = (i: number) => `d${i % 4}/f${i}.${["md", "py", "txt"][i % 3]}`;

/** No two of its chunks are alike. */
export function randomText({ below, pick, some }: Random, name: string, mostParts = 12): string {
  const words = () => `${some(20, 60, () => pick(WORDS)).join(" ")} ${below(1e9)}`;
  const part = () =>
    name.endsWith(".py")
      ? `def ${pick(WORDS)}_${below(99)}():\n    "${words()}"\n`
      : `# ${pick(WORDS)}\n\n${words()}\n`;
  return some(1, mostParts, part).join("\n");
}

/** A repository with two branches, and a function that makes one random change to it. */
export function churningProject(random: Random, files: number, env = {}) {
  const { below, pick } = random;
  const contents = (count) => numbered(count, nameOf, (i) => randomText(random, nameOf(i)));
  const p = project(contents(files), { git: true, env });
  p.git("checkout", "-qb", "other");
  p.write(contents(files / 2));
  p.commit();

  const edit = (name) => p.write({ [name]: randomText(random, name) });
  const changes = [
    edit,
    edit,
    () => p.write(contents(below(files))),
    (name) => rmSync(p.path(name), { force: true }),
    (name) => rmSync(dirname(p.path(name)), { recursive: true, force: true }),
    (name) => p.write({ [name]: Buffer.alloc(9) }),
    (name) => {
      const target = p.path(nameOf(below(files * 2)));
      mkdirSync(dirname(target), { recursive: true });
      if (existsSync(p.path(name))) renameSync(p.path(name), target);
    },
    () =>
      p.write({
        [pick([".gitignore", ".probeignore", "d1/.gitignore"])]: pick(["", "", "*.py", "d2/", "f1*", "!d2/f2.txt"]),
      }),
    () => p.git("checkout", "-qf", pick(["main", "other"])),
  ];
  return { p, change: () => pick(changes)(nameOf(below(files))) };
}

/** What an index holds, without the ids that depend on its history. Also checks that it is sound. */
export function contentsOf(p) {
  using db = new Database(p.path(".probe/probe.db"));
  db.run("PRAGMA busy_timeout = 60000; CREATE VIRTUAL TABLE temp.terms USING fts5vocab (main, keywords, row)");
  const rows = (sql) => db.query(sql).values();
  expect(rows("PRAGMA integrity_check")).toEqual([["ok"]]);
  expect(rows("SELECT files, chunks FROM totals")).toEqual(
    rows("SELECT count(*), (SELECT count(*) FROM chunks) FROM files WHERE skipped IS NULL"),
  );
  expect(rows("SELECT chunk FROM embeddings WHERE chunk NOT IN (SELECT id FROM chunks)")).toEqual([]);
  return {
    files: rows("SELECT path, hash, skipped, source, metadata FROM files ORDER BY path"),
    chunks: rows(
      "SELECT path, line, offset, symbol, header_path, key FROM chunks JOIN files ON files.id = chunks.id >> 20 ORDER BY path, offset",
    ),
    terms: rows("SELECT * FROM terms"),
  };
}

/** After one refresh, the project has the files, chunks and keyword hits that a fresh index of a copy has. */
export async function expectSameAsFresh(p, query: string) {
  const fresh = project();
  const copy = `tar -cf - --exclude='probe.db*' --exclude=objects . | tar -xf - -C "$0"`;
  Bun.spawnSync(["sh", "-c", copy, fresh.root], { cwd: p.root });
  const hits = async (searched) => {
    const { results, refreshed } = await searched.json(["search", query, "--mode=keyword", "-l", "-k", "1000"]);
    expect(refreshed.error).toBeUndefined();
    return results.map(({ file, char_range }) => `${file} ${char_range}`).sort();
  };
  const [own, expected] = await Promise.all([hits(p), hits(fresh)]);
  expect(own).toEqual(expected);
  expect(contentsOf(p)).toEqual(contentsOf(fresh));
  rmSync(dirname(fresh.root), { recursive: true });
}
