/** Places where the code around a use can give its receiver another type than the declared one. */
import { enclosing, type Source } from "../source.ts";
import { lastName } from "../syntax/expression.ts";
import type { Use } from "../syntax/occurrences.ts";
import { ancestor, nodeAt } from "../syntax/tree.ts";

/** The families in which a test changes a variable's type without a cast. */
const NARROWING = ["javascript", "python", "php", "kotlin", "dart"];
/** How far above a use its test is looked for, in characters. */
const MAX_DISTANCE = 4000;

/** Whether the receiver is tested above the use, as in `a instanceof B`, `"b" in a`, `isinstance(a, B)` or `isB(a)`. */
export function mayBeNarrowed(source: Source, start: number, { meaning }: Use): boolean {
  const name = meaning.op === "member" ? lastName(meaning.of) : undefined;
  if (!name || !NARROWING.some((one) => one === source.dialect.family || one === source.language)) return false;
  const above = source.text.slice(Math.max(enclosing(source, start)?.start ?? 0, start - MAX_DISTANCE), start);
  const word = RegExp.escape(name);
  const guard = String.raw`\b(?:is|has|assert)\w{0,60}\(\s*|["'] in |\bwhen \(`;
  return new RegExp(
    String.raw`(?<!\w)${word} (?:instanceof|!?is!?) (?!None|not )|(?:${guard})(?:[\w$]{1,60}\.){0,4}${word}\s*[,)&|]`,
  ).test(above);
}

/** The calls that run their block with another object as `this`. */
const REBINDING: Record<string, [block: RegExp, call: RegExp]> = {
  kotlin: [/^lambda_literal$/, /(?:\.(?:apply|run)|\bwith\(.*\))\s*$/],
  ruby: [/^(?:do_)?block$/, /\b(?:instance|class|module)_(?:eval|exec)(?:\(.*\))?\s*$/],
};

/** Whether a bare name here may be a member of another object than the method's own. */
export function hasOtherSelf({ language, root, text }: Source, at: number): boolean {
  const [block, call] = REBINDING[language] ?? [];
  if (!block || !call) return false;
  const around = ancestor(
    nodeAt(root, at),
    ({ type, start }) => block.test(type) && call.test(text.slice(Math.max(0, start - 120), start)),
  );
  return around !== undefined;
}
