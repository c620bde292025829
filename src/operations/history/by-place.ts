/** The commits that changed a place: its lines are carried back to the branch's last commit, and git follows them from there. */
import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { isBinaryFormat } from "../../extract/formats.ts";
import { enclosingCheckout } from "../../files/git-checkout.ts";
import { readRegularFile } from "../../files/read.ts";
import { pathJudge } from "../../history/exclusions.ts";
import { Git, GitFailure } from "../../history/git.ts";
import { isEdited, type Lines, linesBefore } from "../../history/hunks.ts";
import { readLog } from "../../history/log.ts";
import { type Change, excerptOf } from "../../history/named.ts";
import { findRepository } from "../../history/repository.ts";
import { resolveTip } from "../../history/revisions.ts";
import { followTrail } from "../../history/trail.ts";
import { blobAt, countLines, findCommitted } from "../../history/working-copy.ts";
import { ProbeError } from "../../runtime/errors.ts";
import { counted } from "../../runtime/wording.ts";
import { indexedFile } from "../read.ts";
import { mostCommits, mostHits, type Request, rankCommits } from "./by-words.ts";
import type { Place } from "./place.ts";
import { type Found, INDEX_UNUSED, partialClone, SHALLOW } from "./reply.ts";

/** A place in a commit. Its path starts from the top of the checkout. */
interface Start {
  path: string;
  ranges: Lines[] | undefined;
}

/** A range that runs past the end stops there, as it does for `read`. */
function within(lines: number, { file, ranges }: Place): Lines[] | undefined {
  if (ranges?.some(([first]) => first > lines)) throw new ProbeError(`${file} has only ${counted(lines, "line")}`);
  return ranges?.map(([first, last]) => [first, Math.min(last, lines)]);
}

async function startOnDisk(request: Request, tip: string, path: string, place: Place): Promise<Start | undefined> {
  const { workspace, project, git, input, task } = request;
  const absolute = join(project.root, place.file);
  if (statSync(absolute).isDirectory())
    throw new ProbeError(`${place.file || "."} is a folder; name a file in it, or search it with a query and --path`);
  await indexedFile(workspace, project, absolute, task);
  const bytes = readRegularFile(absolute, Number.POSITIVE_INFINITY);
  const isBinary = isBinaryFormat(path);
  if (place.ranges && isBinary) throw new ProbeError(`Git knows no lines in ${place.file}; give the file alone`);
  const wanted = within(countLines(bytes), place);
  const committed = await findCommitted(git, tip, path, bytes);
  const ranges = wanted
    ?.map((lines) => linesBefore(lines, committed?.edits ?? []))
    .filter((lines) => lines !== undefined);
  if (!committed || ranges?.length === 0) {
    const what = committed ? "These lines are" : `${place.file} is`;
    project.warnings.push(
      `${what} ${input.branch ? `not in ${input.branch}` : "not committed yet"}, so there is no history`,
    );
    return undefined;
  }
  if (wanted?.some((lines) => isEdited(lines, committed.edits))) {
    const edits = input.branch ? `differ in ${input.branch}` : "have uncommitted edits";
    project.warnings.push(
      `These lines ${edits}; followed ${ranges?.map((lines) => lines.join("-")).join(", ")} as committed`,
    );
  }
  return { path: committed.path, ranges };
}

/** Line numbers given with another branch count in that branch's file, as they do for `git blame`. */
async function startInCommit({ git, input }: Request, tip: string, path: string, place: Place): Promise<Start> {
  const blob = await blobAt(git, tip, path);
  if (blob)
    return { path, ranges: place.ranges && within((await git.lines(["cat-file", "blob", blob])).length, place) };
  // A deleted file still has commits.
  if (!place.ranges && (await git.lines(["log", "-1", "--format=%H", tip, "--", path])).length > 0)
    return { path, ranges: undefined };
  throw new ProbeError(`${place.file} does not exist${input.branch ? ` in ${input.branch}` : ""}; check the path`);
}

/** Newest first, with paths from the project's root. `mount` is the path to the checkout, if that is a submodule. */
async function changesAt(request: Request, place: Place, mount: string): Promise<Change[]> {
  const { project, git, input } = request;
  const { prefix, boundary } = git.repository;
  const judge = pathJudge(project.root, project.rules);
  const inProject = (path: string) => mount + path.slice(prefix.length);
  const admits = (path: string) => path.startsWith(prefix) && judge(inProject(path));

  const tip = await resolveTip(git, input.branch);
  const path = prefix + place.file.slice(mount.length);
  const isCheckedOut = (await git.resolve(["HEAD"]))[0] === tip;
  const isOnDisk = (isCheckedOut || place.symbol !== undefined) && existsSync(join(project.root, place.file));
  const start = await (isOnDisk ? startOnDisk : startInCommit)(request, tip, path, place);
  if (!start) return [];

  const trail = await followTrail(git, tip, start.path, start.ranges, admits);
  // The oldest commit of a shallow clone seems to add every line, and may have changed none.
  const patches = new Map(
    trail.patches.filter(({ hash }) => !boundary.has(hash)).map(({ hash, diffs }) => [hash, diffs]),
  );
  if (patches.size < trail.patches.length) project.warnings.push(SHALLOW);
  if (!trail.isExact)
    project.warnings.push(`These are the whole file's commits, without diffs. ${partialClone("its earlier contents")}`);
  if (trail.isWithheld)
    project.warnings.push("Diffs are left out where the file was excluded, secret, generated or outside the project");
  const entries = patches.size > 0 ? await readLog(git, [...patches.keys()]) : [];
  return entries.map(({ commit }) => ({
    commit: { ...commit, files: commit.files.map((file) => mount + file) },
    diffs: (patches.get(commit.hash) ?? []).map(({ path, lines }) => ({ path: inProject(path), lines })),
  }));
}

/** The changes, from the submodule's repository if the place is in one. */
async function findChanges(request: Request, place: Place): Promise<Change[]> {
  const { project, input, task } = request;
  const top = enclosingCheckout(dirname(join(project.root, place.file)))?.top ?? "";
  const isNested = top.startsWith(project.root + sep);
  const mount = isNested ? `${relative(project.root, top).replaceAll(sep, "/")}/` : "";
  if (isNested && input.query !== undefined)
    throw new ProbeError(`${mount} is a repository of its own; leave out the query, or search it with --root ${top}`);
  using nested = isNested ? new Git(findRepository(top), task.signal) : undefined;
  const git = nested ?? request.git;
  try {
    return await changesAt({ ...request, git }, place, mount);
  } catch (error) {
    if (!(error instanceof GitFailure && git.repository.isPartial)) throw error;
    throw new ProbeError(`Cannot follow ${place.file}. ${partialClone("the trees of earlier commits")}`);
  }
}

export async function searchByPlace(request: Request, place: Place): Promise<Found> {
  const { project, input, filters } = request;
  const all = await findChanges(request, place);
  const passing = all.filter(({ commit }) => filters.passes(commit));
  if (all.length > 0 && passing.length === 0)
    project.warnings.push(
      `None of the ${counted(all.length, "commit")} that changed it passes the filters; loosen them`,
    );

  if (input.query !== undefined) {
    const hashes = passing.slice(0, mostCommits(input)).map(({ commit }) => commit.hash);
    const found = await rankCommits(request, input.query, hashes, hashes.length < passing.length);
    const diffOf = (hash: string) => excerptOf(passing.find(({ commit }) => commit.hash === hash)?.diffs ?? []);
    return { ...found, hits: found.hits.map((hit) => ({ ...hit, diff: diffOf(hit.commit.hash) })) };
  }

  const shown = passing.slice(0, Math.min(mostHits(request), input.max_commits ?? Number.POSITIVE_INFINITY));
  const next = passing[shown.length]?.commit;
  if (next) {
    project.warnings.push(
      `Showing the newest ${shown.length} of ${counted(passing.length, "commit")}; raise --top-k, or go on with --until ${next.date}`,
    );
  }
  return {
    hits: shown.map(({ commit, diffs }) => ({ commit, score: 1, diff: excerptOf(diffs) })),
    commits_searched: passing.length,
    looked_back: { commits: all.length, to: all.at(-1)?.commit.date ?? null, older_commits: false },
    ...INDEX_UNUSED,
  };
}
