import { expect, test } from "bun:test";
import { join } from "node:path";
import { defaultNamespace } from "../../src/project/namespace.ts";
import { project } from "../support/project.ts";

test.each([
  "https://token@example.com/acme/Shop.git",
  "git@example.com:acme/shop.git",
  "ssh://git@example.com:7999/fork/shop/",
  "work:shop",
])("a clone of %s, and a local clone of that, go by the repository's name", async (origin) => {
  const p = project({ "a.txt": "a" }, { git: true });
  p.git("remote", "add", "origin", origin);
  p.git("clone", "-q", ".", join(p.home, "copy"));
  expect([await defaultNamespace(p.root), await defaultNamespace(join(p.home, "copy"))]).toEqual(["shop", "shop"]);
});

test("a repository on no server, its worktrees and its clones, shallow too, go by its first commit", async () => {
  const p = project({ "a.txt": "a" }, { git: true });
  const first = p.git("rev-parse", "HEAD").slice(0, 12);
  p.commit();
  const [bare, clone, shallow, worktree] = ["bare.git", "clone", "shallow", "worktree"].map((name) =>
    join(p.home, name),
  );
  p.git("clone", "-q", "--bare", ".", bare);
  p.git("-C", bare, "remote", "remove", "origin");
  p.git("clone", "-q", bare, clone);
  p.git("clone", "-q", "--depth", "1", `file://${bare}`, shallow);
  p.git("worktree", "add", "-q", worktree);
  for (const root of [p.root, clone, shallow, worktree]) expect(await defaultNamespace(root)).toBe(first);
});
