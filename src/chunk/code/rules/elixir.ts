/** Elixir has no syntax for definitions: `def` and `defmodule` are calls like any other. */
import type { Node } from "web-tree-sitter";
import { childOfType, type Found, found, type Kind, type Rule, type Rules } from "./rule.ts";

const KINDS = new Map<string, Kind>([
  ["defmodule", "module"],
  ["defprotocol", "interface"],
  ["defimpl", "extension"],
  ["defmacro", "macro"],
  ["defmacrop", "macro"],
  ...["def", "defp", "defguard", "defguardp", "defdelegate", "defn", "defnp"].map((word): [string, Kind] => [
    word,
    "function",
  ]),
]);

const DECLARING_ATTRIBUTES = new Map<string, Kind>([
  ["type", "type"],
  ["typep", "type"],
  ["opaque", "type"],
  ["callback", "function"],
  ["macrocallback", "macro"],
]);

const LEADS = /^@(?:doc|typedoc|spec|impl|deprecated|tag)\b/;
/** Attributes that the compiler and its tools read. Any other holds a constant. */
const RESERVED =
  /^(?:(?:module|type|short)?doc|spec|impl|deprecated|(?:module|describe)?tag|behaviour|derive|enforce_keys|compile|dialyzer|(?:before|after)_compile|optional_callbacks|external_resource|on_\w+)$/;

/** The `f` of `f(x) when x > 0` or `f(x) :: t`. */
function nameOf(head: Node | null | undefined): Node | null | undefined {
  let node = head;
  while (node?.type === "binary_operator" && /^(?:when|::)$/.test(node.childForFieldName("operator")?.type ?? ""))
    node = node.childForFieldName("left");
  const name = node?.type === "call" ? node.childForFieldName("target") : node;
  return name?.type === "identifier" && name.text !== "unquote" ? name : undefined;
}

function moduleNamed(kind: Kind, alias: Node | undefined, body: Node | undefined): Found[] {
  if (alias?.type !== "alias") return [];
  const last = alias.text.lastIndexOf(".") + 1;
  const name = { text: alias.text.slice(last), startIndex: alias.startIndex + last };
  return found(kind, name, body, alias.text.slice(0, Math.max(0, last - 1)));
}

function fields(list: Node | undefined): Found[] {
  const items = list?.namedChildren.flatMap((item) => (item.type === "list" ? item.namedChildren : item)) ?? [];
  const keys = items.flatMap((item) =>
    item.type === "keywords" ? item.namedChildren.flatMap((pair) => pair.firstChild ?? []) : item,
  );
  return keys.flatMap(({ type, text, startIndex }) => {
    const name = /\w+[?!]?/.exec(text);
    const isKey = type === "atom" || type === "keyword";
    return isKey && name ? found("field", { text: name[0], startIndex: startIndex + name.index }) : [];
  });
}

const call: Rule = (node, local) => {
  const target = node.childForFieldName("target");
  if (local || target?.type !== "identifier") return [];
  const word = target.text;
  const list = childOfType(node, "arguments");
  const [first, options] = list?.namedChildren ?? [];
  if (node.previousSibling?.type === "@") {
    const declared = DECLARING_ATTRIBUTES.get(word);
    return declared ? found(declared, nameOf(first)) : RESERVED.test(word) ? [] : found("constant", target);
  }
  if (word === "defstruct" || word === "defexception") return fields(list);
  const kind = KINDS.get(word);
  if (!kind) return [];
  const body = childOfType(node, "do_block") ?? (word === "defdelegate" ? undefined : options);
  return kind === "function" || kind === "macro" ? found(kind, nameOf(first), body) : moduleNamed(kind, first, body);
};

export const elixir: Rules = {
  definitions: { call },
  leads: ["comment", "unary_operator"],
  isLead: (node) => node.type === "comment" || LEADS.test(node.text),
  closures: ["anonymous_function"],
};
