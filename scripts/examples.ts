/**
 * scripts/run examples FLASK_CLONE
 *
 * Runs the manual's examples with dist/probe, in a copy of Flask at the commit that they were written for and with a home
 * folder of their own. A command must succeed and find something, and a transcript must show what the manual does.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { $ } from "bun";
import { CHECKOUT } from "./build/workspace.ts";

const COMMIT = "258d68b6ff5e2244386540f48b48bab90d6ab827";

/** What an example can need that is not here. The tests run these against real clients, servers and mocks. */
const NEEDS: [RegExp, string][] = [
  [/probe install/, "an agent's client"],
  [/postgres:|probe store|^probe doctor/, "a team store"],
  [/PROBE_LLM|--provider|probe ask/, "a model's provider"],
  [/^curl/, "the network"],
];

const FILES = {
  "flask/crash.log": `Traceback (most recent call last):
  File "/srv/shop/views.py", line 8, in login
  File "/srv/venv/lib/python3.12/site-packages/flask/sessions.py", line 104, in _fail
RuntimeError: The session is unavailable because no secret key was set.
`,
  "flask/docs/adr-1.md": "---\nstatus: accepted\ntags: [auth]\n---\nA token's lifetime is an hour.\n",
  "Downloads/spec.html": "<h1>Spec</h1><p>Refunds take five days.</p>",
  "code/billing/src/invoice.ts": "export function invoiceTotals() {}\n",
};

interface Example {
  command: string;
  /** What the manual shows it printing. */
  output?: string;
}

function examplesOf(page: string): Example[] {
  return [...page.matchAll(/^```(sh|console)\n([\s\S]*?)^```$/gm)].flatMap(([, kind, block = ""]): Example[] => {
    if (kind === "sh")
      return (block.match(/^(?:\S+=\S+ |curl .*\| )*probe .*/gm) ?? []).map((command) => ({ command }));
    return block.split(/^\$ /m).flatMap((part) => {
      const [command, ...lines] = part.split("\n");
      return command ? { command, output: lines.join("\n") } : [];
    });
  });
}

/** Scores differ a little between processors, times at every run, and the copy has a few more files. */
function comparable(output: string): string {
  return output.replace(/\b\d\.\d\d\b|\d+ (ms|files)/g, "#").trim();
}

async function faultOf({ command, output }: Example, home: string): Promise<string | undefined> {
  const env = { PATH: `${join(CHECKOUT, "dist")}:${process.env.PATH}`, HOME: home, PROBE_BACKGROUND: "0" };
  const result = await $`sh -c ${command}`.cwd(join(home, "flask")).env(env).nothrow().quiet();
  const printed = result.text();
  if (result.exitCode !== 0) return `status ${result.exitCode}: ${result.stderr}`;
  if (/^(No (results|commits|definition|function)|0 references)/m.test(printed)) return `it found nothing:\n${printed}`;
  return output && comparable(output) !== comparable(printed) ? `it printed:\n${printed}` : undefined;
}

const [clone] = process.argv.slice(2);
if (!clone) {
  console.error("Usage: scripts/run examples FLASK_CLONE, after scripts/run build");
  process.exit(2);
}

const home = mkdtempSync(join(tmpdir(), "probe-examples-"));
try {
  await $`git clone -q --no-checkout ${resolve(clone)} flask && git -C flask checkout -q ${COMMIT}`.cwd(home);
  for (const [path, text] of Object.entries(FILES)) await Bun.write(join(home, path), text);
  await faultOf({ command: "probe index" }, home);
  for (const page of ["README.md", ...[...new Bun.Glob("docs/*.md").scanSync(CHECKOUT)].sort()]) {
    for (const example of examplesOf(await Bun.file(join(CHECKOUT, page)).text())) {
      const need = NEEDS.find(([pattern]) => pattern.test(example.command))?.[1];
      const fault = need ? undefined : await faultOf(example, home);
      console.log(`${need ? `needs ${need}` : fault ? "FAILED" : "ok"}: ${page}: ${example.command}`);
      if (fault) console.log(fault);
      if (fault) process.exitCode = 1;
    }
    // One page's settings must not change the next page's examples.
    for (const file of [".config/probe/config.yaml", "flask/.probe/config.yaml"])
      rmSync(join(home, file), { force: true });
  }
} finally {
  rmSync(home, { recursive: true, force: true });
}
