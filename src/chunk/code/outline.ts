/** The definitions in a syntax tree. Chunking and navigation both read them from here, so they always agree. */

import type { Node } from "web-tree-sitter";
import type { Outlined } from "../types.ts";
import type { Found, Kind, Rules } from "./rules/rule.ts";

export interface Definition extends Outlined {
  name: string;
  kind: Kind;
  parent?: Definition;
}

/** Deeper definitions are left out, since qualified names grow with the square of the depth. */
const MAX_DEPTH = 24;
const MAX_NAME = 200;
/** Room for `export default`, `pub(crate)` and indentation before a node on its line. */
const MAX_PREFIX = 100;

const SHEBANG = /^#! ?\//;

export function isFunction(kind: Kind): boolean {
  return kind === "function" || kind === "method" || kind === "constructor";
}

export function isType(kind: Kind): boolean {
  return ["class", "struct", "interface", "trait", "enum", "type"].includes(kind);
}

export function holdsMembers(kind: Kind): boolean {
  return isType(kind) || kind === "extension" || kind === "module";
}

function refinedKind({ kind, name, owner }: Found, parent: Definition | undefined, language: string): Kind {
  const member = parent && holdsMembers(parent.kind) && (parent.kind !== "module" || language === "ruby");
  if (kind === "function" && (member || owner)) return "method";
  if (kind !== "variable") return kind;
  return /^[A-Z][A-Z\d_]+$/.test(name.text) ? "constant" : member ? "field" : kind;
}

interface Lead {
  start: number;
  end: number;
}

/** Whether nothing but one line break, and words on its own line, lies between the lead and `node`. */
function touches(text: string, lead: Lead, node: Node): boolean {
  const lineStart = node.startIndex - node.startPosition.column;
  if (node.startPosition.column > MAX_PREFIX || lineStart - lead.end > MAX_PREFIX) return false;
  if (lineStart <= lead.end) return true;
  // A doc comment says by its form that it describes what follows, so a blank line may come between.
  const gap = text.startsWith("/**", lead.start) && lead.start > 0 ? /^[ \t\r]*\n(?:\r?\n)?$/ : /^[ \t\r]*\n$/;
  return text[lead.end - 1] !== "\n" && gap.test(text.slice(lead.end, lineStart));
}

function extendLead(text: string, lead: Lead | undefined, node: Node): Lead | undefined {
  const { startIndex: start, startPosition } = node;
  // A C++ template wraps its definition, and only the part before that is a lead.
  const end = node.type === "template_declaration" ? (node.lastNamedChild?.startIndex ?? start) : node.endIndex;
  if (lead && start < lead.end) return lead;
  // Most grammars take a shebang line for a comment.
  if (start === 0 && SHEBANG.test(text)) return undefined;
  if (startPosition.column > MAX_PREFIX || text.slice(start - startPosition.column, start).trim()) {
    return lead && start - lead.end <= 2 ? { start: lead.start, end } : undefined;
  }
  return { start: lead && touches(text, lead, node) ? lead.start : start, end };
}

/** In order of their starts, each after its parent. */
export function outline(root: Node, text: string, rules: Rules, language: string): Definition[] {
  const definitions: Definition[] = [];
  const open: Definition[] = [];
  const closureEnds: number[] = [];
  let lead: Lead | undefined;
  // One call walks the tree inside WebAssembly, and reaches into ERROR nodes and wrappers of every kind.
  for (const node of root.descendantsOfType([...Object.keys(rules.definitions), ...rules.leads, ...rules.closures])) {
    const { type, startIndex: start } = node;
    while ((open.at(-1)?.end ?? Number.POSITIVE_INFINITY) <= start) open.pop();
    while ((closureEnds.at(-1) ?? Number.POSITIVE_INFINITY) <= start) closureEnds.pop();
    const rule = rules.definitions[type];
    const inClosure = closureEnds.length > 0;
    if (rules.leads.includes(type) && (rules.isLead?.(node) ?? true)) lead = extendLead(text, lead, node);
    else if (rules.closures.includes(type)) closureEnds.push(node.endIndex);
    if (!rule || open.length >= MAX_DEPTH) continue;
    const innermost = open.at(-1);
    const inFunction = inClosure || open.some(({ kind }) => isFunction(kind));
    const inClass = innermost && isType(innermost.kind) && innermost.end <= (closureEnds.at(-1) ?? text.length);
    const local = inFunction && !inClass;
    // Neither `a` in `a = b = 1` nor `a` in `typedef struct b {…} a` is the parent of `b`.
    const parent = open.findLast(
      (one) => one.bodyStart !== undefined || (one.nameStart < start && one.end > node.endIndex),
    );
    const leadStart = lead && touches(text, lead, node) ? lead.start : start;
    const first = definitions.length;
    for (const one of rule(node, local)) {
      const name = one.name.text;
      if (!name || name === "_" || name.length > MAX_NAME) continue;
      // `a.b = function b() {}` is one definition.
      if (one.body && one.body.startIndex === innermost?.bodyStart) continue;
      definitions.push({
        name,
        symbol: [parent?.symbol, one.owner?.slice(0, MAX_NAME), name].filter(Boolean).join("."),
        kind: refinedKind(one, parent, language),
        lead: leadStart,
        start,
        nameStart: one.name.startIndex,
        bodyStart: one.body?.startIndex,
        end: one.end ?? node.endIndex,
        local: inFunction,
        parent,
      });
    }
    const added = definitions[first];
    if (added) open.push(added);
    if (added && added.nameStart >= (lead?.end ?? 0) && (added.kind !== "type" || added.bodyStart)) lead = undefined;
  }
  return definitions;
}
