/** Occurrences of a name that are not resolved to anything. They are counted, and a warning names their files. */
import { formatOf } from "../extract/formats.ts";
import { counted } from "../runtime/wording.ts";
import { DIALECTS } from "./languages/index.ts";
import type { IndexedText, Sources } from "./sources.ts";
import { wordOffsets } from "./syntax/occurrences.ts";

/** The likeliest to hide a reference come first. */
const PLACES = {
  unread: "in code that went unread, since the name is too common to follow everywhere",
  unparsed: "in code that probe cannot parse",
  "unknown type": "in files of a type that probe does not know",
  unindexed: "in code that is not indexed (`probe list --skipped` says why)",
  "other language": "unresolved in code of another language",
  "undefined member": "as a method that probe finds no definition of",
  string: "in strings",
  comment: "in comments",
  document: "in documents, data and other text",
};

export type Place = keyof typeof PLACES;

/** Where no program can be using the name. */
const PROSE = ["comment", "document"];
const MOST_FILES_NAMED = 12;

/** A file of an unknown type may be a template, or code in a language that is not in the table. */
function placeOf(path: string, { isCode }: IndexedText): Place {
  if (isCode || formatOf(path) === "notebook") return "unparsed";
  return formatOf(path) === "plain" && /\.(?!txt$|log$)\w+$/i.test(path) ? "unknown type" : "document";
}

function listed(items: string[], all: boolean): string {
  const rest = all ? 0 : items.length - MOST_FILES_NAMED;
  return rest > 0
    ? `${items.slice(0, MOST_FILES_NAMED).join(", ")} and ${counted(rest, "more file")} (\`refs --all\` names them)`
    : items.join(", ");
}

export class Mentions {
  private readonly counts = new Map<string, Map<string, number>>();
  /** Source files that could not even be searched as text. */
  private readonly unreadable: string[] = [];

  constructor(readonly name: string) {}

  add(place: Place, path: string, count = 1): void {
    const files = this.counts.get(place) ?? new Map<string, number>();
    if (count > 0) this.counts.set(place, files.set(path, (files.get(path) ?? 0) + count));
  }

  /** Counts the name in an indexed file that has no syntax tree. */
  addFile(sources: Sources, path: string, file: IndexedText, word = this.name): void {
    const isUnread = sources.unread.has(path) && DIALECTS.has(file.language ?? "");
    this.add(isUnread ? "unread" : placeOf(path, file), path, wordOffsets(file.text, word).length);
  }

  /** Counts it in the files whose text the index lacks. A page's count there replaces that of its visible text. */
  addUnindexed({ index }: Sources): void {
    for (const { path, isPage, text } of index.unindexed()) {
      if (text === undefined) this.unreadable.push(path);
      else {
        this.counts.get("document")?.delete(path);
        this.add(isPage ? "document" : "unindexed", path, wordOffsets(text, this.name).length);
      }
    }
  }

  has(place: Place, path: string): boolean {
    return this.counts.get(place)?.has(path) ?? false;
  }

  /** Keeps only the places where a definition or a call may hide. */
  inCode(): this {
    for (const place of [...PROSE, "string", "other language"]) this.counts.delete(place);
    return this;
  }

  /** How many of them may be a use or a definition. */
  unresolved(): number {
    const counts = [...this.counts].flatMap(([place, files]) => (PROSE.includes(place) ? [] : [...files.values()]));
    return counts.reduce((sum, count) => sum + count, 0);
  }

  warnings(all = false): string[] {
    const found = Object.entries(PLACES).flatMap(([place, where]) => {
      // Prose is the least likely to use a name.
      const files = [...(this.counts.get(place) ?? [])].sort(
        ([a], [b]) => Number(/\.(?:md|rst|txt)$/.test(a)) - Number(/\.(?:md|rst|txt)$/.test(b)),
      );
      const total = files.reduce((sum, [, count]) => sum + count, 0);
      return total > 0
        ? `${this.name} occurs ${counted(total, "time")} ${where}: ${listed(
            files.map(([path, count]) => `${path} (${count})`),
            all,
          )}`
        : [];
    });
    return this.unreadable.length > 0
      ? [...found, `Not searched, being unreadable or too large: ${listed(this.unreadable, all)}`]
      : found;
  }
}

/** The occurrences of a name in source files that have no grammar. */
export function inUnparsedFiles(sources: Sources, name: string): Mentions {
  const mentions = new Mentions(name);
  for (const path of sources.index.filesMentioning(name).toSorted()) {
    const file = sources.index.read(path);
    const isOpaque =
      file &&
      (file.isCode
        ? !DIALECTS.has(file.language ?? "") || file.language === "razor" || sources.unread.has(path)
        : placeOf(path, file) !== "document");
    if (isOpaque) mentions.addFile(sources, path, file);
  }
  return mentions;
}
