/** The lines that a name stands for. */
import { findDefinitions } from "../../navigate/definitions.ts";
import { Sources } from "../../navigate/sources.ts";
import { codeIndexOf } from "../../project/code-index.ts";
import type { OpenProject } from "../../project/project.ts";
import { refreshFirst } from "../../project/refresh.ts";
import { ProbeError } from "../../runtime/errors.ts";
import type { Task } from "../../runtime/task.ts";
import { counted, didYouMean } from "../../runtime/wording.ts";
import type { FileRow } from "../../store/files.ts";
import { hasHeadings, headingsOf } from "../outline/headings.ts";
import { notFound } from "../text/navigation.ts";

interface Found {
  path: string;
  lines: [number, number];
  symbol: string;
}

const MOST_OTHERS_NAMED = 8;
const MOST_CANDIDATES = 1000;

function sections({ store }: OpenProject, name: string, file: FileRow): Found[] {
  const headings = store.read(() => headingsOf(store, file));
  const found = headings.filter(({ symbol }) => ` > ${symbol}`.toLowerCase().endsWith(` > ${name}`.toLowerCase()));
  if (found.length > 0)
    return found.map(({ symbol, start_line, end_line }) => ({
      path: file.path,
      lines: [start_line, end_line],
      symbol,
    }));
  const hint = didYouMean(
    name,
    headings.map(({ symbol }) => symbol.replace(/.* > /, "")),
  );
  throw new ProbeError(`${file.path} has no heading ${name}${hint}; \`probe outline\` lists its headings`);
}

/** Those in the file if it has any, since it may only import the name. */
async function definitions(
  project: OpenProject,
  name: string,
  file: FileRow | undefined,
  task: Task,
): Promise<Found[]> {
  await refreshFirst(project, task);
  const sources = new Sources(codeIndexOf(project), task.signal);
  const reply = await findDefinitions(sources, { symbol: name, path: file?.path }, MOST_CANDIDATES, true);
  if (reply.total === 0) throw new ProbeError([notFound("definition of", reply), ...reply.warnings].join(" "));
  const own = reply.results.filter((result) => result.file === file?.path);
  if (file && own.length === 0)
    project.warnings.push(`${file.path} does not define ${name}; this is from ${reply.results[0]?.file}`);
  return (own.length > 0 ? own : reply.results).map(({ file, start_line, content_line, end_line, symbol }) => ({
    path: file,
    lines: [content_line ?? start_line, end_line],
    symbol: symbol ?? name,
  }));
}

/** The likeliest definition with its doc comment, or a document's section. A warning names any others. */
export async function findSymbol(
  project: OpenProject,
  name: string,
  file: FileRow | undefined,
  task: Task,
): Promise<Found> {
  const [first, ...others] =
    file && hasHeadings(file) ? sections(project, name, file) : await definitions(project, name, file, task);
  if (!first) throw new Error(`No place was found for ${name}, and no reason given`);
  const named = ({ path, lines, symbol }: Found) => `${path}:${lines.join("-")} ${symbol}`;
  const unnamed = others.length - MOST_OTHERS_NAMED;
  if (others.length > 0)
    project.warnings.push(
      `This is ${named(first)}. The name also means ${others.slice(0, MOST_OTHERS_NAMED).map(named).join(", ")}${unnamed > 0 ? `, and ${counted(unnamed, "other")}` : ""}; read one by its lines`,
    );
  return first;
}
