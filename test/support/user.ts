/** A user who has installed probe, with agent clients and a terminal. */
import { copyFileSync, linkSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { installPackages } from "../../scripts/build/workspace.ts";
import { binary } from "./binary.ts";
import { project } from "./project.ts";

export function placeBinary(path) {
  mkdirSync(dirname(path), { recursive: true });
  try {
    linkSync(binary(), path);
  } catch {
    copyFileSync(binary(), path);
  }
  return path;
}

export async function exec(command, options) {
  const child = Bun.spawn(command, { stdin: "ignore", stdout: "pipe", stderr: "pipe", ...options });
  const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  return { code, stdout, stderr };
}

/** The real `claude` and `codex`, fetched from npm once. */
export async function realClients() {
  const platform = `${process.platform}-${process.arch}`;
  const claude = `@anthropic-ai/claude-code-${platform}`;
  const modules = await installPackages({ [claude]: "2.1.353", "@openai/codex": `0.177.3-${platform}` });
  const [codex] = new Bun.Glob("@openai/codex/vendor/*/bin/codex").scanSync({ cwd: modules, absolute: true });
  return { claude: join(modules, claude, "claude"), codex };
}

/** PATH holds only `programs`, so that no client of the machine's is seen. */
export function user({ programs = {}, files = { "notes.md": "Refunds take five days.\n" }, env = {} } = {}) {
  const self = project(files, { env: { CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1", ...env } });
  const at = (file) => join(self.home, file);
  const probe = placeBinary(at(".local/bin/probe"));
  mkdirSync(at("bin"));
  for (const [name, path] of Object.entries(programs)) symlinkSync(path, at(`bin/${name}`));
  self.env.PATH = at("bin");

  return Object.assign(self, {
    probe,
    at,
    read: (file) => readFileSync(at(file), "utf8"),
    put(file, text, mode = 0o644) {
      mkdirSync(dirname(at(file)), { recursive: true });
      writeFileSync(at(file), text, { mode });
    },
    exec: (...command) => exec(command, { cwd: self.root, env: self.env }),

    /** Runs probe in a real terminal. Each of `dialogue` is text to wait for and keys to type then. */
    async inTerminal(args, dialogue) {
      const pending = [...dialogue];
      const closed = Promise.withResolvers();
      let screen = "";
      let seen = 0;
      const data = (terminal, bytes) => {
        screen += Buffer.from(bytes).toString();
        if (!pending[0] || !screen.includes(pending[0][0], seen)) return;
        seen = screen.length;
        terminal.write(pending.shift()[1]);
      };
      const terminal = { cols: 200, data, exit: closed.resolve };
      const child = Bun.spawn([probe, ...args], { cwd: self.root, env: self.env, terminal, timeout: 60_000 });
      const [code] = await Promise.all([child.exited, closed.promise]);
      if (pending[0]) throw new Error(`"${pending[0][0]}" never appeared in:\n${screen}`);
      return { code, screen: Bun.stripANSI(screen) };
    },
  });
}
