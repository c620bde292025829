import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { binary, SCRATCH } from "./binary.ts";

const GIT_IDENTITY = [
  "-c",
  "user.name=Test Author",
  "-c",
  "user.email=author@example.com",
  "-c",
  "init.defaultBranch=main",
];

/** `count` files, named and filled by their number. */
export function numbered(count, name, content) {
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [name(i), content(i)]));
}

/**
 * A folder with these files and a home of its own, in which to run the compiled binary. All projects of a run share
 * one cache, so that native libraries are unpacked once, and nothing is embedded in the background unless `env` says so.
 */
export function project(files = {}, { env: extra = {}, git: isRepository = false } = {}) {
  const base = realpathSync(mkdtempSync(join(SCRATCH, "case-")));
  const [root, home] = [join(base, "project"), join(base, "home")];
  for (const folder of [root, home]) mkdirSync(folder);
  const env = {
    HOME: home,
    PATH: process.env.PATH,
    XDG_CACHE_HOME: join(SCRATCH, "cache"),
    PROBE_BACKGROUND: "0",
    // Or one test would find another's vectors.
    PROBE_CACHE_MAX_MB: "0",
    // Keeps `probe init` from looking for a server on this machine.
    OLLAMA_HOST: "off://",
    ...extra,
  };

  const self = {
    root,
    home,
    env,
    path: (file) => join(root, file),

    write(changes) {
      for (const [file, content] of Object.entries(changes)) {
        mkdirSync(dirname(join(root, file)), { recursive: true });
        writeFileSync(join(root, file), content);
      }
    },

    git(...args) {
      const result = Bun.spawnSync(["git", ...GIT_IDENTITY, ...args], { cwd: root, env });
      if (!result.success) throw new Error(`git ${args.join(" ")}: ${result.stderr}`);
      return result.stdout.toString();
    },

    commit(message = "Change files") {
      self.git("add", "-A");
      self.git("commit", "-q", "--allow-empty", "-m", message);
    },

    /** Starts probe without waiting for it. `via` is a command to start it with, such as `unshare -n`. */
    spawn(args, { via = [], ...options } = {}) {
      const stdio = { stdin: "ignore", stdout: "pipe", stderr: "pipe" };
      return Bun.spawn([...via, binary(), ...args], {
        cwd: root,
        ...stdio,
        ...options,
        env: { ...env, ...options.env },
      });
    },

    /** Runs probe to its end: `{ code, stdout, stderr }`. */
    async run(args, options = {}) {
      const child = self.spawn(args, options);
      const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
      return { code, stdout, stderr };
    },

    /** The JSON of a command that must succeed. */
    async json(args, options = {}) {
      const { code, stdout, stderr } = await self.run([args[0], "--json", ...args.slice(1)], options);
      if (code !== 0) throw new Error(`probe ${args.join(" ")} ended with ${code}: ${stderr}`);
      return JSON.parse(stdout);
    },

    /** The files of a keyword search's hits, best first. */
    async find(query, ...flags) {
      return (await self.json(["search", "--mode", "keyword", ...flags, "--", query])).results.map((hit) => hit.file);
    },

    /** The indexed files, after a refresh. */
    async indexed(options = {}) {
      await self.json(["index", "--no-embed"], options);
      return (await self.json(["list"], options)).files.map(({ file }) => file);
    },

    /** Each skipped file with its reason. */
    async skipped(options = {}) {
      const { files } = await self.json(["list", "--skipped"], options);
      return Object.fromEntries(files.map(({ file, reason }) => [file, reason]));
    },

    /** A real MCP client on `probe mcp`. Hold it with `await using`. */
    async mcp({
      args = [],
      via = [],
      cwd = root,
      env: more = {},
      client = new Client({ name: "test", version: "1" }),
    } = {}) {
      const [command, ...rest] = [...via, binary(), "mcp", ...args];
      const transport = new StdioClientTransport({
        command,
        args: rest,
        cwd,
        env: { ...env, ...more },
      });
      await client.connect(transport);
      const call = (name, input = {}, options = undefined) =>
        client.callTool({ name, arguments: input }, undefined, options);
      return {
        client,
        pid: transport.pid,
        call,
        /** The JSON of a tool call that must succeed. */
        async json(name, input = {}) {
          const reply = await call(name, input);
          if (reply.isError) throw new Error(`${name}: ${reply.content[0].text}`);
          return JSON.parse(reply.content[0].text);
        },
        async find(query, input = {}) {
          const { results } = await this.json("probe_search", { query, mode: "keyword", ...input });
          return results.map((hit) => hit.file);
        },
        [Symbol.asyncDispose]: () => client.close(),
      };
    },
  };

  self.write(files);
  if (isRepository) {
    self.git("init", "-q");
    self.commit("Add files");
  }
  return self;
}
