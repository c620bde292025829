/** The retrieval sets, each as corpora with questions that can score a list of hits. */
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { roleOf } from "../../../src/files/role.ts";
import { INLINE_TEST } from "../../../src/search/signals/priors.ts";
import { ensureFolder, exportRepository } from "./corpora.ts";
import { ndcg, recall, reciprocalRank, type ScoredHit, type Target } from "./metrics.ts";
import MIXED_QUERIES from "./mixed-queries.json";

export interface Question {
  query: string;
  category: string;
  targets: Target[];
  score(results: ScoredHit[]): number;
}

export interface Corpus {
  name: string;
  root: string;
  maxTokens: number;
  questions: Question[];
  /** semble's published score. */
  semble?: number;
}

export interface Folders {
  sets: string;
  corpora: string;
}

const repositories = z.array(
  z.object({
    name: z.string(),
    url: z.string(),
    revision: z.string(),
    benchmark_root: z
      .string()
      .nullish()
      .transform((root) => root ?? undefined),
    semble_ndcg10: z.number().optional(),
  }),
);
const target = z.union([
  z.string().transform((path): Target => ({ path })),
  z.object({ path: z.string(), start_line: z.coerce.number().optional(), end_line: z.coerce.number().optional() }),
]);
const annotations = z.array(
  z.object({
    query: z.string(),
    relevant: z.array(target),
    secondary: z.array(target).default([]),
    category: z.string().default("other"),
  }),
);

function readText(...path: string[]): string {
  return readFileSync(join(...path), "utf8");
}

function ranked(query: string, category: string, targets: Target[]): Question {
  return { query, category, targets, score: (results) => ndcg(results, targets) };
}

async function repositorySet(
  { sets, corpora }: Folders,
  whole: boolean,
  labelsOf: (name: string) => unknown,
): Promise<Corpus[]> {
  const corpusList: Corpus[] = [];
  for (const repository of repositories.parse(JSON.parse(readText(sets, "code/repos.json")))) {
    const labels = annotations.parse(labelsOf(repository.name));
    if (labels.length === 0) continue;
    const subfolder = whole ? undefined : repository.benchmark_root;
    const root = await exportRepository(corpora, subfolder ? "code" : "whole", repository, subfolder);
    const fromRoot = (label: Target) => ({ ...label, path: label.path.slice(subfolder ? subfolder.length + 1 : 0) });
    const questions = labels.map(({ query, category, relevant, secondary }) =>
      ranked(query, category, [...relevant, ...secondary].map(fromRoot)),
    );
    corpusList.push({
      name: repository.name,
      root,
      maxTokens: 20_000,
      questions,
      semble: whole ? undefined : repository.semble_ndcg10,
    });
  }
  return corpusList;
}

function publishedLabels({ sets }: Folders): (name: string) => unknown {
  const file = (name: string) => join(sets, "code/annotations", `${name}.json`);
  return (name) => (existsSync(file(name)) ? JSON.parse(readText(file(name))) : []);
}

function elements(xml: string, name: string): string[] {
  return [...xml.matchAll(new RegExp(`<${name}>([^]*?)</${name}>`, "g"))].map((match) => match[1]?.trim() ?? "");
}

async function cranfield({ sets, corpora }: Folders): Promise<Corpus[]> {
  const root = await ensureFolder(join(corpora, "cranfield"), async (draft) => {
    for (const abstract of elements(readText(sets, "cranfield/cran.all.1400.xml"), "doc")) {
      writeFileSync(join(draft, `${elements(abstract, "docno")[0]}.txt`), elements(abstract, "text")[0] ?? "");
    }
  });
  const judgements = readText(sets, "cranfield/cranqrel.trec.txt")
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const questions = elements(readText(sets, "cranfield/cran.qry.xml"), "title").map((query, index) => {
    const relevant = judgements.filter(([number, , , grade = 0]) => number === index + 1 && grade > 0);
    return ranked(
      query.replace(/\s+/g, " "),
      "abstracts",
      relevant.map(([, , abstract]) => ({ path: `${abstract}.txt` })),
    );
  });
  return [{ name: "cranfield", root, maxTokens: 20_000, questions }];
}

const references = z.array(z.object({ start_index: z.number(), end_index: z.number() }));

async function passages({ sets, corpora }: Folders): Promise<Corpus[]> {
  const root = await ensureFolder(join(corpora, "passages"), async (draft) =>
    cpSync(join(sets, "passages/corpora"), draft, { recursive: true }),
  );
  const unquoted = (field = "") => (field.startsWith('"') ? field.slice(1, -1).replaceAll('""', '"') : field);
  const rows = [
    ...readText(sets, "passages/questions_df.csv").matchAll(/^("(?:[^"]|"")*"|[^,\n]*),("(?:[^"]|"")*"),(\w+)\r?$/gm),
  ];
  const questions = rows.map(([, query, ranges, document = ""]): Question => {
    const wanted = references
      .parse(JSON.parse(unquoted(ranges)))
      .map(({ start_index, end_index }): [number, number] => [start_index, end_index]);
    const path = `${document}.md`;
    return {
      query: unquoted(query),
      category: document,
      targets: [{ path }],
      score: (results) => recall(results, path, wanted),
    };
  });
  return [{ name: "passages", root, maxTokens: 1000, questions }];
}

const webQueries = z.array(z.object({ query: z.string(), answer: z.number() }));

/** Files are named by number, so that no name helps. */
async function cosqa({ sets, corpora }: Folders): Promise<Corpus[]> {
  const root = await ensureFolder(join(corpora, "cosqa"), async (draft) => {
    const functions = z.array(z.string()).parse(JSON.parse(readText(sets, "cosqa/functions.json")));
    for (const [number, code] of functions.entries()) writeFileSync(join(draft, `${number}.py`), code);
  });
  const questions = webQueries.parse(JSON.parse(readText(sets, "cosqa/queries.json"))).map(({ query, answer }) => {
    const targets = [{ path: `${answer}.py` }];
    return { query, category: "web", targets, score: (results: ScoredHit[]) => reciprocalRank(results, targets) };
  });
  return [{ name: "cosqa", root, maxTokens: 20_000, questions }];
}

/** The code set's questions, asked of the tests. They have no labels, so the score is whether a test comes first. */
async function testsFor(folders: Folders): Promise<Corpus[]> {
  const score = ([first]: ScoredHit[]) =>
    Number(first !== undefined && (roleOf(first.file) === "test" || INLINE_TEST.test(first.symbol ?? "")));
  return (await repositorySet(folders, true, publishedLabels(folders))).map((corpus) => ({
    ...corpus,
    questions: corpus.questions.map(({ query, category }) => ({
      query: `tests for ${query}`,
      category,
      targets: [],
      score,
    })),
  }));
}

export const SETS: Record<string, (folders: Folders) => Promise<Corpus[]>> = {
  code: (folders) => repositorySet(folders, false, publishedLabels(folders)),
  whole: (folders) => repositorySet(folders, true, publishedLabels(folders)),
  mixed: (folders) =>
    repositorySet(folders, true, (name) => MIXED_QUERIES.queries.filter(({ repository }) => repository === name)),
  tests: testsFor,
  cosqa,
  cranfield,
  passages,
};
