/** Valid TypeScript that its grammar cannot read. One such line can cost every definition below it. */
import { blank } from "./directives.ts";

const VARIANCE = /(?<=^[ \t]{0,80}|[<,] ?|\*\/ )(?:in out|in|out)(?= [A-Z]\w*\s*(?:[,>=]|extends\b))/gm;
const TYPE_WILDCARD = /(?<=\bexport )type(?= \*)/g;
const COMMENT_LINE = /^\s*(?:\/[/*]|\*|$)/;
const TYPE_PARAMETERS = /^([ \t]*)[ \t](?=<(?:const |[A-Z]|\s*$))/;
const END_OF_TYPE = /(?<!=)[\w>\]})'"`]\s*(?:\/\/.*)?\r?$/;

/** Without a semicolon before it, the `<T>` that opens a call signature is taken for part of the line above. */
function endSignatures(text: string): string {
  let above = "";
  const lines = text.split("\n").map((line) => {
    if (COMMENT_LINE.test(line)) return line;
    const ended = TYPE_PARAMETERS.test(line) && END_OF_TYPE.test(above) ? line.replace(TYPE_PARAMETERS, "$1;") : line;
    above = line.slice(-200);
    return ended;
  });
  return lines.join("\n");
}

export function closeGaps(text: string): string {
  return endSignatures(text.replace(VARIANCE, blank).replace(TYPE_WILDCARD, blank));
}
