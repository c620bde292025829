import { expect, test } from "bun:test";
import { exec, user } from "../support/user.ts";

const CASES = [
  ["probe sea", "search"],
  ["probe search --top", "--top-k"],
  ["probe search --no-r", "--no-rerank"],
  ["probe search --mode k", "keyword"],
  ["probe install --client cu", "cursor"],
  ["probe skills un", "uninstall"],
];

async function withScript(shell) {
  const u = user();
  u.put("script", (await u.json(["completions", shell])).script);
  return { u, options: { cwd: u.home, env: { ...u.env, PATH: `${u.at(".local/bin")}:${process.env.PATH}` } } };
}

test("bash completes commands, flags and their values", async () => {
  const { options } = await withScript("bash");
  const complete = '. ./script; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _probe; echo "${COMPREPLY[@]}"';
  for (const [line, word] of CASES) {
    expect((await exec(["bash", "-c", complete, "bash", line], options)).stdout).toBe(`${word}\n`);
  }
});

test.skipIf(!Bun.which("fish"))("so does fish", async () => {
  const { options } = await withScript("fish");
  for (const [line, word] of CASES) {
    const { stdout } = await exec(["fish", "--no-config", "-c", `source script; complete -C '${line}'`], options);
    expect(stdout.split(/\s/)[0]).toBe(word);
  }
});

test.skipIf(!Bun.which("zsh"))("so does zsh, at a terminal", async () => {
  const { u, options } = await withScript("zsh");
  u.put(".zshrc", 'autoload compinit; compinit -u; . ./script; probe() { echo "probe $*" >>typed }\n');
  const zsh = Bun.spawn(["zsh", "-d", "-i"], { ...options, terminal: { data() {} }, timeout: 60_000 });
  zsh.terminal.write(`${CASES.map(([line]) => `${line}\t\n`).join("")}exit\n`);
  await zsh.exited;
  expect(u.read("typed")).toBe(CASES.map(([line, word]) => `${line.replace(/\S+$/, word)}\n`).join(""));
});
