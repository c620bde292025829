import type { Node } from "web-tree-sitter";
import { dottedName, found, type Kind, type Name, type Rule, type Rules } from "./rule.ts";

/** An empty body has no node, so the closing `end` stands for it. */
const bodyOf = (node: Node) => node.childForFieldName("body") ?? node.lastChild;

function withoutColon(symbol: Node | null): Name | null {
  return symbol?.type === "simple_symbol" ? { text: symbol.text.slice(1), startIndex: symbol.startIndex + 1 } : symbol;
}

function scoped(kind: Kind): Rule {
  return (node) => {
    const name = node.childForFieldName("name");
    const owner = dottedName(name?.childForFieldName("scope")?.text ?? "");
    return found(kind, name?.childForFieldName("name") ?? name, bodyOf(node), owner);
  };
}

/** `attr_reader :a, :b` and its like define members too. */
const definingCall: Rule = (node, local) => {
  const method = local ? "" : (node.childForFieldName("method")?.text ?? "");
  if (!/^(attr_(reader|writer|accessor)|alias_method|define_method)$/.test(method)) return [];
  const symbols = node.childForFieldName("arguments")?.namedChildren.filter((part) => part.type === "simple_symbol");
  if (method.startsWith("attr_")) return symbols?.flatMap((symbol) => found("property", withoutColon(symbol))) ?? [];
  return found("function", withoutColon(symbols?.[0] ?? null), node.childForFieldName("block"));
};

export const ruby: Rules = {
  definitions: {
    class: scoped("class"),
    module: scoped("module"),
    method: (node) => found("function", node.childForFieldName("name"), bodyOf(node)),
    singleton_method: (node) => found("method", node.childForFieldName("name"), bodyOf(node)),
    alias: (node) => found("function", withoutColon(node.childForFieldName("name"))),
    call: definingCall,
    assignment: (node, local) => {
      const left = local ? null : node.childForFieldName("left");
      return left?.type === "constant" ? found("constant", left) : [];
    },
  },
  leads: ["comment"],
  closures: [],
};
