/** Reads and edits JSON that may hold comments, changing only the text of the value concerned. */
import {
  applyEdits,
  createScanner,
  findNodeAtLocation,
  type JSONPath,
  modify,
  type ParseError,
  parse,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { malformed } from "./user-file.ts";

const SYNTAX = { allowTrailingComma: true, allowEmptyContent: true };

/** The parser refuses the byte order mark that some Windows editors write. A space keeps the offsets. */
const parsable = (text: string) => text.replace(/^\uFEFF/, " ");

export function parseJson(text: string, file: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(parsable(text), errors, SYNTAX);
  const [first] = errors;
  if (!first) return value === undefined ? {} : value;
  throw malformed(
    file,
    `${printParseErrorCode(first.error)} on line ${text.slice(0, first.offset).split("\n").length}`,
  );
}

export function setJson(text: string, path: JSONPath, value: unknown): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.startsWith("\t"), tabSize: indent.length };
  const whole = parseTree(parsable(text), [], SYNTAX) ? text : `${text}${/[^\n]$/.test(text) ? "\n" : ""}{}\n`;
  // A new key goes first: after the last one it would come between that key and the comment on its line.
  return applyEdits(whole, modify(parsable(whole), path, value, { formattingOptions, getInsertionIndex: () => 0 }));
}

/** The offset of the comma that is the next token from `offset` on, if that is what it is. */
function commaAt(text: string, offset: number): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  return text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
}

/** Takes out a key and one comma. The library's own removal would take its neighbours' comments too. */
export function removeJsonKey(text: string, path: JSONPath): string {
  const root = parseTree(parsable(text), [], SYNTAX);
  const property = root && findNodeAtLocation(root, path)?.parent;
  if (!property) return text;
  const siblings = property.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(property) - 1];
  const end = property.offset + property.length;
  const comma = commaAt(text, end) ?? (previous && commaAt(text, previous.offset + previous.length));
  let start = text.slice(0, property.offset).trimEnd().length;
  // The line break before the key may be what ends a comment.
  if (!/^,?[ \t]*\r?\n/.test(text.slice(end))) start = property.offset;
  return applyEdits(text, [
    { offset: start, length: end - start, content: "" },
    ...(comma === undefined ? [] : [{ offset: comma, length: 1, content: "" }]),
  ]);
}

/** Takes out a key if its object holds nothing, not even a comment. */
export function removeEmptyObject(text: string, path: JSONPath): string {
  const root = parseTree(parsable(text), [], SYNTAX);
  const node = root && findNodeAtLocation(root, path);
  const isEmpty = node && /^\{\s*\}$/.test(text.slice(node.offset, node.offset + node.length));
  return isEmpty ? removeJsonKey(text, path) : text;
}
