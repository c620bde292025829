import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "../support/binary.ts";
import { project } from "../support/project.ts";
import { exec } from "../support/user.ts";

test("the packed tarball holds all that searching and set-up need", async () => {
  const p = project({ "notes.md": "Refunds take five days." });
  await exec([process.execPath, "pm", "pack", "--filename", join(p.home, "probe.tgz")], { cwd: CHECKOUT });
  await exec(["tar", "-xzf", "probe.tgz"], { cwd: p.home });
  symlinkSync(join(CHECKOUT, "node_modules"), join(p.home, "node_modules"));
  const probe = (...args) => exec([join(p.home, "package/scripts/probe"), ...args], { cwd: p.root, env: p.env });

  expect((await probe("search", "refunds", "--mode", "keyword")).stdout).toContain("notes.md");
  expect((await probe("install", "--client", "cursor", "--help")).code).toBe(0);
  expect((await probe("skills", "install")).code).toBe(0);
});
