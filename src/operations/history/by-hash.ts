/** A query that holds a commit's hash. */
import { pathJudge } from "../../history/exclusions.ts";
import { commitsStartingWith, excerptOf, hashesIn, readChanges } from "../../history/named.ts";
import { unreachable } from "../../history/revisions.ts";
import { mostHits, type Request, searchByWords } from "./by-words.ts";
import { type Found, gapsIn, type Hit, INDEX_UNUSED } from "./reply.ts";

async function namedHits({ project, git, filters }: Request, hashes: string[]): Promise<Hit[]> {
  if (hashes.length === 0) return [];
  const { boundary, prefix } = git.repository;
  const { changes, lacking } = await readChanges(git, hashes, pathJudge(project.root, project.rules));
  const loose = await unreachable(git, hashes);
  const commits = changes.map(({ commit }) => commit);
  project.warnings.push(...gapsIn(commits, boundary, lacking));
  for (const commit of commits) {
    const note = (text: string) => project.warnings.push(`Commit ${commit.hash.slice(0, 10)} ${text}`);
    if (!filters.passes(commit)) note("exists, but does not pass the filters; drop them to see it");
    else if (loose.includes(commit.hash)) note("is on no branch or tag; it may have been amended or rebased away");
    else if (prefix && commit.files.length === 0 && lacking === 0) note(`shows no change under ${prefix}`);
  }
  return changes
    .filter(({ commit }) => filters.passes(commit))
    .map(({ commit, diffs }) => ({
      commit,
      score: 1,
      diff: excerptOf(diffs.filter(({ path }) => filters.isShown(path))),
    }));
}

/** A hash has no meaning, and its fragments match by chance, so only a commit that holds all of it is a result. */
async function searchMentions(request: Request, hashes: string[]): Promise<Found> {
  const found = await searchByWords({ ...request, input: { ...request.input, mode: "keyword" } }, hashes.join(" "));
  const mentions = ({ commit, diff }: Hit) =>
    hashes.some((hash) => `${commit.message}\n${commit.files}\n${diff?.text}`.toLowerCase().includes(hash));
  return { ...found, hits: found.hits.filter(mentions) };
}

/** The commits that the query names by hash come first. If that is all it holds, nothing is searched or indexed. */
export async function searchCommits(request: Request, query: string): Promise<Found> {
  const { project, git } = request;
  const { hashes, isAll } = hashesIn(query);
  const named = new Set<string>();
  for (const hash of hashes) {
    const commits = await commitsStartingWith(git, hash);
    for (const commit of commits) named.add(commit);
    if (commits.length > 1) project.warnings.push(`${hash} starts ${commits.length} commits' hashes; give more of it`);
    if (commits.length === 0 && isAll) {
      const cure = git.repository.boundary.size > 0 ? "git fetch --unshallow" : "git fetch";
      project.warnings.push(
        `Unknown commit ${hash}: no commit in this clone has that hash; check it, or run \`${cure}\``,
      );
    }
  }
  if (isAll && named.size === 0) return searchMentions(request, hashes);
  const first = await namedHits(request, [...named]);
  if (isAll) {
    const to = first.toSorted((a, b) => a.commit.time - b.commit.time)[0]?.commit.date ?? null;
    const looked_back = { commits: named.size, to, older_commits: false };
    return { hits: first, commits_searched: first.length, looked_back, ...INDEX_UNUSED };
  }
  const found = await searchByWords(request, query);
  const others = found.hits.filter(({ commit }) => !named.has(commit.hash));
  return { ...found, hits: [...first, ...others].slice(0, mostHits(request)) };
}
