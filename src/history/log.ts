/** Commits' messages and the names of their files. */
import * as z from "zod";
import { type Git, GitFailure } from "./git.ts";

export const commitSchema = z.object({
  hash: z.string(),
  isMerge: z.boolean(),
  author: z.string(),
  email: z.string(),
  /** When it was written: in Unix time, and in ISO form with the author's offset. */
  time: z.number(),
  date: z.string(),
  message: z.string(),
  /** From the project's root. A merge has those that it brought in. */
  files: z.array(z.string()),
});
export type Commit = z.output<typeof commitSchema>;

export interface Logged {
  commit: Commit;
  /** What git needs to show its diff. Undefined if even the names of its files are missing. */
  blobs: string[] | undefined;
}

const FIELDS = ["%H", "%P", "%an", "%ae", "%at", "%aI", "%B"];
const MOST_FILES = 5000;
const SUBMODULE_MODE = "160000";

/** `:old-mode new-mode old-id new-id status`. A side that is absent has mode 0. */
function blobsOf(change: string): string[] {
  const parts = change.slice(change.indexOf(":") + 1).split(" ");
  return [0, 1].flatMap((side) => (Number(parts[side]) && parts[side] !== SUBMODULE_MODE && parts[side + 2]) || []);
}

/** Reads `git log -z --raw`. No field can hold a NUL, and each is known by its place, so none can pose as another. */
export async function parseLog(batches: AsyncIterable<string[]>): Promise<Logged[]> {
  const entries: { commit: Commit; blobs: string[] }[] = [];
  let fields: string[] = [];
  let change: string | undefined;
  for await (const records of batches) {
    for (const record of records) {
      const last = entries.at(-1);
      if (change !== undefined) {
        if (last && last.commit.files.length < MOST_FILES) {
          last.commit.files.push(record);
          last.blobs.push(...blobsOf(change));
        }
        change = undefined;
      } else if (fields.length === 0 && /^\n?:/.test(record)) change = record;
      else if (fields.push(record.toWellFormed()) === FIELDS.length) {
        const [hash = "", parents = "", author = "", email = "", time, date = "", message = ""] = fields;
        const written = { author, email, time: Number(time) || 0, date, message: message.trim() };
        entries.push({ commit: { hash, isMerge: parents.includes(" "), ...written, files: [] }, blobs: [] });
        fields = [];
      }
    }
  }
  return entries;
}

/** Makes a diff's paths start from the project's root, and leaves out all others. */
export function relativeToRoot(git: Git): string[] {
  const { prefix } = git.repository;
  return prefix ? [`--relative=${prefix}`] : [];
}

export async function readLog(git: Git, hashes: string[]): Promise<Logged[]> {
  const log = ["log", "--no-walk=unsorted", "--stdin", "-z", `--format=${FIELDS.join("%x00")}`];
  const read = (args: string[]) => parseLog(git.records([...log, ...args], hashes, "\0"));
  try {
    const entries = await read([
      "--raw",
      "--no-abbrev",
      "--no-renames",
      "-m",
      "--first-parent",
      ...relativeToRoot(git),
    ]);
    // Git shows the oldest commit of a shallow clone as adding every file, which it did not.
    return entries.map((entry) =>
      git.repository.boundary.has(entry.commit.hash) ? { commit: { ...entry.commit, files: [] }, blobs: [] } : entry,
    );
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    // A clone without trees still has the messages.
    return (await read([])).map(({ commit }) => ({ commit, blobs: undefined }));
  }
}
