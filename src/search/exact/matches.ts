/** Every matching line of the indexed text, grouped by the definition or section that it lies in. */
import { signatureOf } from "../../chunk/code/signature.ts";
import { countCodePoints, countLineBreaks } from "../../chunk/locate.ts";
import { roleOf } from "../../files/role.ts";
import { pacer } from "../../runtime/pace.ts";
import type { Scope } from "../../store/chunk-id.ts";
import { labelsOfFile } from "../../store/chunks.ts";
import { getFile } from "../../store/files.ts";
import { definitionsAround, outlineOf } from "../../store/outlines.ts";
import type { Store } from "../../store/store.ts";
import { indexedTexts, type ListedFile } from "../../store/texts.ts";
import { fileFields, type Hit } from "../reply/hit.ts";
import type { LineFinder } from "./pattern.ts";

export interface FileMatches {
  path: string;
  /** How many lines match. */
  count: number;
}

type MatchGroup = Hit & Required<Pick<Hit, "matches">>;

/** A pattern that needs the slow engine for a large project stops here, and the reply says so. */
const MOST_SECONDS = 8;
/** Matching lines this far apart are shown apart: in one definition, and elsewhere. */
const WIDEST_GAP = { definition: 40, other: 3 };
/** Of a longer line, only this much around the match is shown. */
const LONGEST_LINE = 400;
const USUAL_CHARACTERS_PER_MS = 20_000;
const FILES_IN_A_READ = 200;

/** The files in scope that match, source first, and how many were left unsearched for lack of time. */
export async function findMatches(store: Store, finder: LineFinder, scope: Scope, signal: AbortSignal | undefined) {
  const files = store.read(() => indexedTexts(store).files).filter(({ id }) => !scope || scope.has(id));
  const pause = pacer(signal);
  const found: FileMatches[] = [];
  let [spent, searched] = [0, 0];

  function searchSome(some: ListedFile[]): boolean {
    const { textOf } = indexedTexts(store);
    for (const file of some) {
      const text = textOf(file);
      // Only time beyond a usual pattern's counts, so that a large project is never cut short for its size.
      const started = performance.now();
      const deadline = started + MOST_SECONDS * 1000 - spent;
      let count = 0;
      finder(
        text,
        () => count++,
        () => performance.now() > deadline,
      );
      spent += Math.max(0, performance.now() - started - text.length / USUAL_CHARACTERS_PER_MS);
      if (count > 0) found.push({ path: file.path, count });
      if (performance.now() > deadline) return false;
      searched++;
    }
    return true;
  }

  while (searched < files.length && store.read(() => searchSome(files.slice(searched, searched + FILES_IN_A_READ))))
    await pause();
  const { main = [], ...others } = Object.groupBy(found, ({ path }) => roleOf(path));
  return { files: [...main, ...Object.values(others).flat()], unsearched: files.length - searched };
}

/** The stretch of a line that is shown for a match at `offset`. */
function shownAround(text: string, offset: number): { start: number; end: number; column: number; isCut: boolean } {
  const lineStart = offset && text.lastIndexOf("\n", offset - 1) + 1;
  const lineEnd = text.includes("\n", offset) ? text.indexOf("\n", offset) : text.length;
  const isCut = lineEnd - lineStart > LONGEST_LINE;
  const whole = (at: number) => ((text.codePointAt(at - 1) ?? 0) > 0xffff ? at - 1 : at);
  const start = isCut ? whole(Math.max(lineStart, offset - LONGEST_LINE / 4)) : lineStart;
  return { start, end: whole(Math.min(lineEnd, start + LONGEST_LINE)), column: offset - lineStart + 1, isCut };
}

/** One file's matches as hits, in order. `content` runs from a group's first matching line to its last. Call inside `store.read`. */
export function* groupsIn(store: Store, path: string, finder: LineFinder): Generator<MatchGroup> {
  const file = getFile(store, path);
  if (!file) return;
  const text = indexedTexts(store).textOf(file);
  const [outline, labels] = [outlineOf(store, file.id), labelsOfFile(store, file.id)];
  const offsets: number[] = [];
  finder(
    text,
    (offset) => offsets.push(offset),
    () => false,
  );
  let [at, line, points, chunk] = [0, 1, 0, 0];
  let open: { group: MatchGroup; start: number; key: unknown; isCut: boolean } | undefined;
  for (const offset of offsets) {
    const { start, end, column, isCut } = shownAround(text, offset);
    const skipped = text.slice(at, start);
    [at, line, points] = [start, line + countLineBreaks(skipped), points + countCodePoints(skipped)];
    while ((labels[chunk + 1]?.offset ?? Number.POSITIVE_INFINITY) <= points) chunk++;
    const { header_path = null, page = null } = labels[chunk] ?? {};
    const definition = definitionsAround(outline, line).findLast((one) => !one.local || one.bodyStart !== undefined);
    const key = definition ?? `${header_path} ${page}`;
    const range: [number, number] = [points, points + countCodePoints(text.slice(start, end))];
    const gap = WIDEST_GAP[definition ? "definition" : "other"];
    if (open?.key === key && line - open.group.end_line <= gap && !isCut && !open.isCut) {
      const { group } = open;
      Object.assign(group, {
        end_line: line,
        char_range: [group.char_range[0], range[1]],
        content: text.slice(open.start, end),
      });
      group.matches.push({ line, column });
      continue;
    }
    if (open) yield open.group;
    const enclosing = definition && {
      start_line: definition.firstLine,
      end_line: definition.lastLine,
      signature: signatureOf(text, definition),
    };
    const place = { start_line: line, end_line: line, char_range: range, content: text.slice(start, end), pieces: [] };
    const labelled = { header_path, symbol: definition?.symbol ?? null, page, enclosing };
    open = {
      group: { score: 1, ...fileFields(file), ...labelled, ...place, matches: [{ line, column }] },
      start,
      key,
      isCut,
    };
  }
  if (open) yield open.group;
}
