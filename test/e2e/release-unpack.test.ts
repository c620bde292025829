import { expect, test } from "bun:test";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { user } from "../support/user.ts";

/** With nothing in the environment but a home and a temporary folder. */
function bareUser() {
  const u = user();
  for (const name of Object.keys(u.env)) if (name !== "HOME") delete u.env[name];
  mkdirSync(u.at("tmp"));
  u.env.TMPDIR = u.at("tmp");
  return u;
}

const unpackedIn = (folder) =>
  join(
    folder,
    readdirSync(folder).find((name) => name.startsWith("native-0")),
  );

test("starts that race unpack once, privately; damage is mended; old versions go", async () => {
  const u = bareUser();
  u.put(".cache/probe/native-old/library", "");
  utimesSync(u.at(".cache/probe/native-old"), 0, 0);
  await Promise.all([1, 2, 3].map(() => u.json(["doctor", "--strict"])));
  const folder = unpackedIn(u.at(".cache/probe"));
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  expect(existsSync(u.at(".cache/probe/native-old"))).toBe(false);
  // With its telemetry on, ONNX Runtime makes a folder of its own here.
  expect(readdirSync(u.at(".cache"))).toEqual(["probe"]);

  const file = (part) =>
    join(
      folder,
      readdirSync(folder)
        .sort()
        .find((name) => name.startsWith(part)),
    );
  const [model, extension] = [file("model"), file("vec0")];
  const whole = readFileSync(extension);
  const { atime, mtime } = statSync(extension);
  writeFileSync(extension, Buffer.alloc(whole.length));
  utimesSync(extension, atime, mtime);
  truncateSync(model, 1000);
  await u.json(["doctor", "--strict"]);
  expect(readFileSync(extension).equals(whole)).toBe(true);

  const { ino } = statSync(model);
  await u.json(["doctor", "--strict"]);
  expect(statSync(model).ino).toBe(ino);
});

test("an unusable cache gives way to a private temporary folder, but never to a link planted there", async () => {
  const u = bareUser();
  u.put(".cache", "a file");
  const shared = u.at(`tmp/probe-${process.getuid()}`);
  symlinkSync(u.root, shared);
  const { code, stdout } = await u.run(["doctor"]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/Cannot unpack .*not a folder of your own.*XDG_CACHE_HOME/);

  u.env.TMPDIR = u.at("bin");
  await u.json(["smoke"]);
  expect(statSync(unpackedIn(u.at(`bin/probe-${process.getuid()}`))).mode & 0o777).toBe(0o700);
});

test("a project's .env and bunfig.toml are not read", async () => {
  const files = {
    ".env": "PROBE_SQLITE_VEC=0\n",
    "bunfig.toml": 'preload = ["./preload.js"]\n',
    "preload.js": "process.exit(7);\n",
  };
  expect((await user({ files }).json(["doctor"])).status).toBe("PASS");
});
