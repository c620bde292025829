/** Reads code for which there is no tree: macro bodies, templates, what failed to parse. It goes backwards from a name. */
import type { Source } from "../source.ts";
import { type Expression, instance, member, type Space, UNKNOWN } from "./expression.ts";

const MAX_LOOK_BACK = 300;
const MAX_LINKS = 12;

const WORD_AT_END = /[\p{L}_$][\p{L}\p{N}_$]*$/u;
const OPERATOR_AT_END = /(?:(?<!\.)[!?]?\.|->|::)\s*$/;
const OPENERS: Record<string, string> = { ")": "(", "]": "[" };

function before({ text }: Source, end: number, length: number): string {
  return text.slice(Math.max(0, end - length), end);
}

function openerOf({ text }: Source, close: number): number | undefined {
  const closer = text[close] ?? "";
  for (let at = close, depth = 0; at >= 0 && close - at < MAX_LOOK_BACK; at--) {
    depth += text[at] === closer ? 1 : text[at] === OPENERS[closer] ? -1 : 0;
    if (depth === 0) return at;
  }
  return undefined;
}

/** A bare name, unless it is the language's word for the current object or its parent. */
export function bareName({ dialect }: Source, name: string, at: number, space: Space): Expression {
  if (dialect.self?.includes(name)) return { op: "self", at };
  return dialect.super === name ? { op: "super", at } : { op: "name", name, at, space };
}

/** The chain of names, calls and subscripts that ends at `end`: `a.b(c)[0]`. */
export function chainBefore(source: Source, end: number, space: Space = "any", links = 0): Expression {
  const stop = end - (/\s*$/.exec(before(source, end, 80))?.[0].length ?? 0);
  const last = source.text[stop - 1] ?? "";
  if (links > MAX_LINKS) return UNKNOWN;
  if (last in OPENERS) {
    const open = openerOf(source, stop - 1);
    if (open === undefined || !/[\p{L}\p{N}_)\]]/u.test(source.text[open - 1] ?? "")) return UNKNOWN;
    return {
      op: last === ")" ? "call" : "element",
      of: chainBefore(source, open, last === ")" ? "call" : "any", links + 1),
    };
  }
  const name = WORD_AT_END.exec(before(source, stop, 80))?.[0];
  return name ? tokenAt(source, name, stop - name.length, space, links) : UNKNOWN;
}

/** What the name at `start` means, going by the text before it. */
export function tokenAt(source: Source, name: string, start: number, space: Space, links = 0): Expression {
  const lead = before(source, start, 80);
  // A Dart cascade goes on from a value further back.
  if (source.language === "dart" && /(?<!\.)\.\.$/.test(lead)) return member(UNKNOWN, name, space);
  const operator = OPERATOR_AT_END.exec(lead)?.[0];
  if (!operator || (operator.startsWith("->") && source.dialect.family !== "c"))
    return bareName(source, name, start, space);
  const ownerSpace = operator.startsWith("::") ? "type" : "any";
  return member(chainBefore(source, start - operator.length, ownerSpace, links + 1), name, space);
}

/** `a.b.C`, from a type's name written as a string. */
export function typeFromText(source: Source, text: string, at: number): Expression {
  const [first = "", ...rest] = text.split(".");
  return instance(rest.reduce((owner, name) => member(owner, name), bareName(source, first, at, "any")));
}
