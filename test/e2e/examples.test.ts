import { expect, test } from "bun:test";
import { COMMANDS } from "../../src/cli/commands.ts";
import { user } from "../support/user.ts";

const FILES = {
  "crash.log": "RangeError: too many attempts\n    at RetryPolicy.delay (/srv/app/src/retry.ts:3:5)\n",
  "src/retry.ts": `export class RetryPolicy {
  delay(attempt: number): number {
    return Math.min(2 ** attempt, 60);
  }
}
`,
  "src/client.ts": `import { RetryPolicy } from "./retry";

export function send(policy: RetryPolicy) {
  return policy.delay(1); // TODO: failed requests are retried only once
}
`,
  "docs/guide.md": "---\nstatus: accepted\n---\n# Guide\n\n## Tokens\n\nA token's lifetime is an hour.\n",
};

test("every command's help has examples, and each of them runs", async () => {
  const u = user({ files: FILES, programs: { git: Bun.which("git"), xargs: Bun.which("xargs"), wc: Bun.which("wc") } });
  u.env.PATH += `:${u.at(".local/bin")}`;
  u.git("init", "-q");
  u.commit("Cap the retry delay");
  u.put("Downloads/spec.html", "<h1>Spec</h1><p>Refunds take five days.</p>");
  u.put("code/billing/invoice.py", "def total(): pass\n");

  for (const name of Object.keys(COMMANDS)) {
    const examples = (await u.run([name, "--help"])).stdout.split("\nEXAMPLES\n")[1];
    const lines = examples.match(/(?<=^ {2})[^#].*/gm) ?? [];
    expect(lines, `${name} needs a line in src/cli/examples.ts`).not.toBeEmpty();
    for (const line of lines) {
      expect(line).toContain(`probe ${name}`);
      if (name === "watch") {
        const child = u.spawn(line.split(" ").slice(1));
        const { value } = await child.stderr.getReader().read();
        child.kill("SIGINT");
        expect([await child.exited, Buffer.from(value).toString()], line).toEqual([
          130,
          expect.stringContaining("src/retry.ts"),
        ]);
        continue;
      }
      const { code, stdout, stderr } = await u.exec("/bin/sh", "-c", line);
      expect(code, `${line}\n${stdout}${stderr}`).toBe(0);
      expect(stdout, line).not.toMatch(/^No (results|definition|function)/m);
    }
  }
});
