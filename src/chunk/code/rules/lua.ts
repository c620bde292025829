import type { Node } from "web-tree-sitter";
import { childOfType, dottedName, type Found, found, type Kind, type Rule, type Rules } from "./rule.ts";

/** An empty body has no node, so the closing `end` stands for it. */
const bodyOf = (node: Node) => node.childForFieldName("body") ?? node.lastChild;

/** `name`, `a.name` or `a:name` */
function target(kind: Kind, written: Node | null, body?: Node | null): Found[] {
  if (written?.type === "identifier") return found(kind, written, body);
  const name = written?.childForFieldName("field") ?? written?.childForFieldName("method");
  const table = written?.childForFieldName("table")?.text ?? "";
  return /^[\w.]+$/.test(table) ? found(kind, name, body, dottedName(table)) : [];
}

/** `local a = require "a"` and `local b = a.b` bring a name in, and define nothing. */
export function isLuaImport(name: string, value: string): boolean {
  return (
    /^require\s*\(?\s*["'][^"']*["']\s*\)?[\w.]*$/.test(value) || (/^[\w.]+$/.test(value) && value.endsWith(`.${name}`))
  );
}

const assignment: Rule = (node, local) => {
  const values = childOfType(node, "expression_list")?.childrenForFieldName("value") ?? [];
  return (node.firstNamedChild?.childrenForFieldName("name") ?? []).flatMap((name, i) => {
    const value = values[i];
    if (value?.type === "function_definition") return target("function", name, bodyOf(value));
    if (local || isLuaImport(name.text, value?.text ?? "")) return [];
    return target(name.type === "identifier" ? "variable" : "field", name);
  });
};

export const lua: Rules = {
  definitions: {
    function_declaration: (node) => target("function", node.childForFieldName("name"), bodyOf(node)),
    assignment_statement: assignment,
    field: (node) => {
      const [name, value] = [node.childForFieldName("name"), node.childForFieldName("value")];
      const isNamed = name?.type === "identifier" && name.startIndex === node.startIndex;
      return isNamed && value?.type === "function_definition" ? found("function", name, bodyOf(value)) : [];
    },
  },
  leads: ["comment"],
  closures: ["function_definition", "for_statement", "while_statement"],
};
