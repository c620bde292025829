import type { Node } from "web-tree-sitter";
import { blankMacros, C_MACROS, CPP_MACROS } from "./c-macros.ts";
import { dottedName, type Found, found, type Kind, named, type Rule, type Rules, values } from "./rule.ts";

interface Declared {
  name: Node;
  owner: string;
  /** The name is directly followed by parameters: a function, not a pointer to one. */
  callable: boolean;
}

/** Digs the name out of `*(*A<T>::name)(int)`. */
function declared(declarator: Node | null): Declared | undefined {
  const scopes: string[] = [];
  let callable = false;
  for (let node = declarator; node; ) {
    const type = node.type;
    if (type.endsWith("_declarator")) {
      if (type !== "parenthesized_declarator") callable = type === "function_declarator";
      node = node.childForFieldName("declarator") ?? node.lastNamedChild;
    } else if (type === "qualified_identifier" || type.startsWith("template_")) {
      scopes.push(node.childForFieldName("scope")?.text ?? "");
      node = node.childForFieldName("name");
    } else {
      return { name: node, owner: dottedName(scopes.join(".")), callable: callable || type === "operator_cast" };
    }
  }
  return undefined;
}

function definition(kind: Kind, { name, owner }: Declared, body?: Node | null): Found[] {
  const text = name.type === "operator_cast" ? (name.text.split("(")[0] ?? "").trim() : name.text;
  return found(kind, { text, startIndex: name.startIndex }, body, owner);
}

const MACRO_HEAD = /^([A-Z][A-Z\d_]*\s?\(\s*(\w+)(?:,\s*(\w+))?\s*\))\s*\{/;

const functionDefinition: Rule = (node, local) => {
  const body = node.childForFieldName("body");
  // `TEST(suite, case) { … }` is known by its arguments. Inside a function such a macro is a loop.
  const [, head, first = "", second] = MACRO_HEAD.exec(node.text.slice(0, 200)) ?? [];
  if (head) {
    const text = second ?? first;
    const startIndex = node.startIndex + head.lastIndexOf(text);
    return local ? [] : found("function", { text, startIndex }, body, second && first);
  }
  const name = declared(node.childForFieldName("declarator"));
  return name?.callable && !/^(if|for|while|switch)$/.test(name.name.text) ? definition("function", name, body) : [];
};

function declaration(kind: Kind): Rule {
  return (node, local) =>
    (local && kind === "variable" ? [] : node.childrenForFieldName("declarator")).flatMap((declarator) => {
      const name = declared(declarator);
      return name ? definition(name.callable ? "function" : kind, name) : [];
    });
}

function specifier(kind: Kind): Rule {
  return (node) => {
    const body = node.childForFieldName("body");
    const name = body && declared(node.childForFieldName("name"));
    return name ? definition(kind, name, body) : [];
  };
}

const typedef: Rule = (node) => {
  const type = node.childForFieldName("type");
  const body = type?.childForFieldName("name") ? null : type?.childForFieldName("body");
  return node.childrenForFieldName("declarator").flatMap((declarator) => {
    const name = declared(declarator);
    return name ? definition("type", name, body) : [];
  });
};

export const c: Rules = {
  definitions: {
    function_definition: functionDefinition,
    declaration: declaration("variable"),
    field_declaration: declaration("field"),
    class_specifier: specifier("class"),
    struct_specifier: specifier("struct"),
    union_specifier: specifier("struct"),
    enum_specifier: specifier("enum"),
    type_definition: typedef,
    alias_declaration: named("type"),
    concept_definition: named("type"),
    enumerator: values("variant"),
    preproc_def: named("macro"),
    preproc_function_def: named("macro"),
  },
  leads: ["comment", "template_declaration"],
  closures: ["lambda_expression", "compound_statement"],
  prepare: (text) => blankMacros(text, C_MACROS),
};

export const cpp: Rules = { ...c, prepare: (text) => blankMacros(text, CPP_MACROS) };
