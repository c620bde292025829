import { join } from "node:path";
import { project } from "./project.ts";

/** Each step is a message, the files that it writes, and more flags for `git commit`. */
export function repository(steps, ...init) {
  const repo = project();
  repo.git("init", "-q", ...init);
  const self = {
    ...repo,
    add(message, files = {}, ...flags) {
      repo.write(files);
      repo.git("add", "-Af", "--", ".", ":!.probe");
      repo.git("commit", "-q", "--allow-empty", "-m", message, ...flags);
    },
    history: (query, ...flags) => repo.json(["history", "--mode", "keyword", ...flags, "--", query]),
    subjects: async (query, ...flags) => (await self.history(query, ...flags)).results.map(({ subject }) => subject),
    beside: (name) => join(repo.home, name),
  };
  for (const step of steps) self.add(...step);
  return self;
}
