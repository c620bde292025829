/** What a file's outline is made of: definitions, or else headings. */
import { signatureOf } from "../../chunk/code/signature.ts";
import { clip } from "../../runtime/wording.ts";
import { textOfFile } from "../../store/chunks.ts";
import type { FileRow } from "../../store/files.ts";
import { outlineOf, type StoredDefinition } from "../../store/outlines.ts";
import type { Store } from "../../store/store.ts";
import { type Entry, hasHeadings, headingsOf } from "./headings.ts";

/** A line that a reply may have room for. It is made only then, since a signature takes the file's text. */
export interface Candidate {
  file: string;
  entry(): Entry;
}

/** A value's signature runs on into the value, of which the start is enough. */
const MOST_VALUE_CHARACTERS = 80;
const VALUE_KINDS = ["constant", "variable", "field", "property", "variant", "type"];

/** Gives a function that makes a candidate of one of the file's definitions. Use it inside `store.read`. */
export function candidatesIn(store: Store, file: FileRow, mostCharacters = Number.POSITIVE_INFINITY) {
  let text: string | undefined;
  return (definition: StoredDefinition): Candidate => ({
    file: file.path,
    entry() {
      const { symbol, kind, line, lastLine } = definition;
      text ??= textOfFile(store, file.id);
      const length = VALUE_KINDS.includes(kind) ? MOST_VALUE_CHARACTERS : mostCharacters;
      const signature = clip(signatureOf(text, definition), length);
      return { symbol, kind, start_line: line, end_line: lastLine, signature };
    },
  });
}

/** Everything in one file. What should be the last to go comes first: the outer before the inner, and values last. */
export function fileCandidates(store: Store, file: FileRow): Candidate[] {
  if (hasHeadings(file)) {
    const depth = ({ symbol }: Entry) => symbol.split(" > ").length;
    return headingsOf(store, file)
      .sort((a, b) => depth(a) - depth(b))
      .map((entry) => ({ file: file.path, entry: () => entry }));
  }
  const rank = ({ symbol, kind, local }: StoredDefinition) =>
    symbol.split(".").length + (VALUE_KINDS.includes(kind) && kind !== "type" ? 2 : 0) + (local ? 3 : 0);
  return outlineOf(store, file.id)
    .sort((a, b) => rank(a) - rank(b))
    .map(candidatesIn(store, file));
}
