import { expect, test } from "bun:test";
import { existsSync, symlinkSync } from "node:fs";
import { residentMegabytes } from "../../src/runtime/memory.ts";
import { whyNotNative } from "../../src/runtime/onnx.ts";
import { removeFolder } from "../../src/runtime/remove-folder.ts";
import { memoryCap } from "../../src/setup/checks.ts";
import { project } from "../support/project.ts";

test.each([
  ["darwin", "22.6.0", "it needs macOS 14"],
  ["darwin", "23.0.0", undefined],
  ["linux", "4.18.0", undefined],
  ["win32", "10.0.19045", undefined],
])("on %s %s, what bars the native ONNX Runtime is %j", (platform, release, obstacle) => {
  expect(whyNotNative(platform, release)).toBe(obstacle);
});

test.skipIf(process.platform !== "linux")(
  "where the native runtime cannot load, search by meaning still works",
  async () => {
    const p = project({
      "pets.md": "Give the kitten milk twice a day.",
      "tax.md": "File the return by April.",
      "../home/libstdc++.so.6": "not a library",
    });
    const env = { LD_LIBRARY_PATH: p.home };
    const { checks } = await p.json(["doctor"], { env });
    expect(checks.find(({ name }) => name === "ONNX Runtime")).toMatchObject({
      status: "WARN",
      detail: expect.stringMatching(/^WebAssembly.*libstdc\+\+/),
      fix: expect.stringContaining("glibc 2.28"),
    });
    const { results } = await p.json(["search", "what should young cats drink", "--mode=vector"], { env });
    expect(results[0].file).toBe("pets.md");
  },
);

test.each([process.platform, "darwin"])("memory is measured the way of %s, or with ps", async (platform) => {
  const ratio = (await residentMegabytes(process.pid, platform)) / (process.memoryUsage.rss() / 2 ** 20);
  expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(1.5));
  expect((await memoryCap(platform)).status).toBe("PASS");
});

test("doctor says so where memory cannot be measured", async () => {
  expect(await memoryCap("win32")).toMatchObject({
    status: "WARN",
    detail: expect.stringContaining("cannot be measured"),
  });
});

test("a folder goes with its links, and what they lead to stays", () => {
  const p = project({ "kept/a": "", "gone/deep/b": "" });
  symlinkSync(p.path("kept"), p.path("gone/deep/link"), "junction");
  symlinkSync(p.path("nowhere"), p.path("gone/dangling"), "junction");
  removeFolder(p.path("gone"));
  expect([existsSync(p.path("gone")), existsSync(p.path("kept/a"))]).toEqual([false, true]);
});
