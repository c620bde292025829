/** From syntax nodes to expressions, for values and for written types. What is not understood is unknown. */
import { type Source, textOf, unquoted } from "../source.ts";
import { builtin, type Expression, instance, lastName, member, NOTHING, type Space, UNKNOWN } from "./expression.ts";
import { AROUND_NAME, FUNCTIONS, isName, MEMBER_CALLS, QUALIFIED } from "./roles.ts";
import { bareName, tokenAt, typeFromText } from "./tokens.ts";
import { child, field, partsOf, type Syntax, sibling, words } from "./tree.ts";

/** A longer chain of calls is followed no further. */
const MAX_DEPTH = 40;

const TYPE_ARGUMENTS = words("type_arguments type_argument_list template_argument_list type_parameter");
const MODIFIERS = words(`mutable_specifier type_qualifier lifetime optional_chain abstract_pointer_declarator
  abstract_reference_declarator annotation dimensions array_rank_specifier bang`);

const meaningful = (node: Syntax) => partsOf(node).filter(({ type }) => !MODIFIERS.has(type));

/** The name that a qualified or generic name ends in. */
export function finalName(node: Syntax | undefined): Syntax | undefined {
  if (!node || isName(node)) return node;
  if (!QUALIFIED.has(node.type) && !AROUND_NAME.has(node.type)) return undefined;
  return finalName(meaningful(node).findLast(({ type }) => !TYPE_ARGUMENTS.has(type)));
}

function receiverOf(source: Source, name: Syntax, depth: number): Expression | undefined {
  let node = name;
  while (node.parent && AROUND_NAME.has(node.parent.type)) node = node.parent;
  const { parent } = node;
  if (!parent) return undefined;
  // C++ nests `a::b::c` to the right.
  if (node.field === "scope" && parent.field === "name" && parent.parent?.type === "qualified_identifier")
    return receiverOf(source, parent, depth + 1);
  const isOperator = parent.type === "infix_expression" && sibling(node, 1) && sibling(node, -1);
  const isCalled = MEMBER_CALLS.has(parent.type) && (node.field === "name" || node.field === "method");
  const isShorthand = parent.type === "prefix_expression" && source.text[parent.start] === ".";
  if (!QUALIFIED.has(parent.type) && !isOperator && !isCalled && !isShorthand) return undefined;
  let owner = sibling(node, -1);
  while (owner && (MODIFIERS.has(owner.type) || TYPE_ARGUMENTS.has(owner.type))) owner = sibling(owner, -1);
  const sign = source.text.slice(owner?.end ?? parent.start, node.start).trim();
  const isPath = (sign === "::" && source.language !== "java") || name.type === "type_identifier";
  if (owner) return valueFrom(source, owner, isPath ? "type" : "value", depth + 1);
  // C#'s `this` and `base` are mere keywords; Zig and Swift leave out a type that can be inferred.
  const keyword = /^(\w+)\s*\.$/.exec(sign)?.[1];
  if (keyword) return bareName(source, keyword, parent.start, "value");
  if (sign === "\\") return { op: "root", sure: true };
  return sign === "." ? UNKNOWN : undefined;
}

/** What the name at this node means, with whatever qualifies it. */
export function nameFrom(source: Source, node: Syntax, space: Space, depth = 0): Expression {
  if (depth > MAX_DEPTH) return UNKNOWN;
  const name = textOf(source, node);
  // Dart's grammar gives a chain as a flat run of parts.
  if (source.language === "dart") return tokenAt(source, name, node.start, space);
  const receiver = receiverOf(source, node, depth);
  if (receiver) return member(receiver, name, space);
  const isVariable = source.language === "php" && source.text[node.start - 1] === "$";
  return bareName(source, isVariable ? `$${name}` : name, node.start, space);
}

const TRANSPARENT = words(`parenthesized_expression non_null_expression await_expression await reference_expression
  pointer_expression null_coercion_expression literal_element argument value_argument instantiation_expression
  satisfies_expression generic_function generic_type postfix_expression`);
const CALLS = words("call_expression call invocation_expression function_call function_call_expression");
const CREATIONS =
  words(`new_expression object_creation_expression composite_literal struct_expression instance_expression
  struct_initializer array_creation_expression cast_expression type_cast_expression type_assertion_expression
  type_conversion_expression`);
const SUBSCRIPTS = words(`subscript_expression subscript index_expression array_access element_access_expression
  bracket_index_expression`);
const LITERALS =
  /^(?:\w*(?:string|integer|float|char|boolean|real|int)_literal|(?:template_)?string|number|integer|float|true|false|regex)$/;
const NULLS = words("null undefined none nil null_literal nullptr");
const SELVES = words("this self this_expression self_expression this_type relative_scope super super_expression crate");

function callFrom(source: Source, node: Syntax, depth: number): Expression {
  const callee = field(node, "function", "method", "name", "target") ?? node.children[0];
  const [first] = partsOf(field(node, "arguments") ?? child(node, "arguments"));
  const word = callee?.children.length === 0 ? textOf(source, callee) : "";
  if (["require", "import", "@import"].includes(word) && first?.type === "string")
    return { op: "module", path: unquoted(source, first), at: node.start };
  if (word === "@This") return { op: "self", at: node.start };
  if (word === "super" && source.language === "python") return { op: "super", at: node.start };
  if ((word === "new" || word === "make") && source.language === "go") return typeFrom(source, first, depth);
  if (word === "setmetatable") return valueFrom(source, partsOf(field(node, "arguments"))[1], "value", depth);
  const of = valueFrom(source, callee, "call", depth);
  if (source.language === "python" && lastName(of) === "cast") return typeFrom(source, first, depth);
  return source.language === "ruby" && of.op === "member" && of.name === "new" ? instance(of.of) : { op: "call", of };
}

export function valueFrom(source: Source, node: Syntax | undefined, space: Space = "value", depth = 0): Expression {
  if (!node || depth > MAX_DEPTH) return UNKNOWN;
  const { type } = node;
  const inner = (part: Syntax | undefined) => valueFrom(source, part, space, depth + 1);
  const name = finalName(node);
  if (name) return nameFrom(source, name, space, depth);
  if (SELVES.has(type)) return bareName(source, textOf(source, node), node.start, "type");
  if (NULLS.has(type)) return NOTHING;
  if (LITERALS.test(type)) return builtin("literal");
  if (TRANSPARENT.has(type)) return inner(meaningful(node)[0]);
  if (CALLS.has(type) || MEMBER_CALLS.has(type) || type === "builtin_function")
    return callFrom(source, node, depth + 1);
  if (FUNCTIONS.has(type)) return { op: "function", node };
  if (SUBSCRIPTS.has(type) && !child(node, "slice", "range_expression"))
    return { op: "element", of: inner(node.children[0]) };
  if (CREATIONS.has(type)) {
    const made = field(node, "constructor", "type", "name") ?? node.children[0];
    if (child(node, "class_body", "template_body")) return { op: "shape", node };
    return made?.field === "constructor"
      ? instance(valueFrom(source, made, "value", depth + 1), argumentsOf(source, node, depth))
      : typeFrom(source, made, depth + 1);
  }
  const parts = partsOf(node);
  const sign = source.text.slice(parts[0]?.end, parts[1]?.start).trim();
  switch (type) {
    case "object":
    case "table_constructor":
      return { op: "shape", node };
    case "array":
    case "list":
      return builtin("Array", parts[0] && parts.length <= 8 ? { op: "either", of: parts.map(inner) } : UNKNOWN);
    case "dictionary":
      return builtin("Map");
    case "as_expression":
      return parts[1] ? typeFrom(source, parts.at(-1), depth + 1) : inner(parts[0]);
    case "type_assertion":
      return typeFrom(source, parts[0]?.children[0], depth + 1);
    case "try_expression":
      return source.language === "rust" ? { op: "unwrap", of: inner(parts[0]) } : inner(parts.at(-1));
    case "unary_expression":
      return /^[&*]/.test(source.text[node.start] ?? "") || source.text.startsWith("!!", node.end - 2)
        ? inner(parts[0])
        : UNKNOWN;
    case "ternary_expression":
    case "conditional_expression":
      return { op: "either", of: [inner(parts[source.language === "python" ? 0 : 1]), inner(parts[2])] };
    case "binary_expression":
    case "boolean_operator":
      return ["??", "||", "or", "?:"].includes(sign) ? { op: "either", of: parts.map(inner) } : UNKNOWN;
    case "assignment_expression":
      return inner(field(node, "right"));
    case "alias":
      return (
        textOf(source, node)
          .split(".")
          .reduce<Expression | undefined>(
            (owner, step) => (owner ? member(owner, step) : bareName(source, step, node.start, "any")),
            undefined,
          ) ?? UNKNOWN
      );
    default:
      return UNKNOWN;
  }
}

const TYPE_WRAPPERS =
  words(`type type_annotation parenthesized_type pointer_type reference_type nullable_type optional_type
  dynamic_type abstract_type readonly_type type_descriptor constraint type_constraint type_elem named_type type_projection
  error_union_type upper_bound default_type parameter_declaration wildcard ref_type annotated_type`);
const TYPE_CHOICES = words(
  "union_type intersection_type binary_operator trait_bounds type_bound catch_type bounded_type",
);
const TYPE_SHAPES = words("object_type struct_type interface_type");
const PRIMITIVES = words(`predefined_type primitive_type builtin_type integral_type floating_point_type boolean_type
  void_type sized_type_specifier literal_type template_literal_type unit_type none`);
const ANY = words("any unknown object dynamic mixed anytype type Any var auto");
const EMPTY = words("null undefined never void None");

function argumentsOf(source: Source, node: Syntax, depth: number): Expression[] {
  const next = sibling(node, 1);
  const list =
    node.children.find(({ type }) => TYPE_ARGUMENTS.has(type)) ?? (next?.type === "type_arguments" ? next : undefined);
  const parts = node.type === "subscript" ? partsOf(node).slice(1) : list ? meaningful(list) : [];
  return parts.map((part) => typeFrom(source, part, depth + 1));
}

/** A value of the type written at this node. */
export function typeFrom(source: Source, node: Syntax | undefined, depth = 0): Expression {
  if (!node || depth > MAX_DEPTH) return UNKNOWN;
  const { type } = node;
  const inner = (part: Syntax | undefined) => typeFrom(source, part, depth + 1);
  const parts = meaningful(node);
  const word = node.end - node.start < 12 ? textOf(source, node) : "";
  if (ANY.has(word)) return UNKNOWN;
  if (EMPTY.has(word)) return NOTHING;
  if (PRIMITIVES.has(type)) return builtin(word);
  if (TYPE_WRAPPERS.has(type)) return inner(field(node, "type", "ok") ?? parts.at(-1));
  if (TYPE_CHOICES.has(type)) return { op: "either", of: parts.map(inner) };
  if (TYPE_SHAPES.has(type)) return { op: "shape", node };
  if (FUNCTIONS.has(type)) return { op: "function", node };
  const isGeneric = type === "generic_type" || type === "subscript" || type.endsWith("_specifier");
  const name = finalName(isGeneric ? (field(node, "name") ?? parts[0]) : node);
  if (name) {
    // A class extends a value, in JavaScript.
    const space = name.type === "identifier" && source.dialect.family === "javascript" ? "value" : "type";
    const holder = name.parent && AROUND_NAME.has(name.parent.type) ? name.parent : node;
    return instance(nameFrom(source, name, space, depth), argumentsOf(source, holder, depth));
  }
  switch (type) {
    case "this_type":
      return { op: "self", at: node.start };
    case "array_type":
    case "slice_type":
    case "channel_type":
      return builtin("Array", inner(field(node, "element", "type", "value") ?? parts.at(-1)));
    case "map_type":
    case "dictionary_type":
      return builtin("Map", ...parts.map(inner));
    case "tuple_type":
      return builtin("tuple", ...parts.map(inner));
    case "parameter_list": {
      // Go's results. `(a, b int)` is two.
      const results = parts.flatMap((part) =>
        Array.from({ length: Math.max(1, part.children.length - 1) }, () => inner(part)),
      );
      return results.length === 1 ? inner(parts[0]) : builtin("tuple", ...results);
    }
    case "conditional_type":
      return { op: "either", of: [inner(field(node, "consequence")), inner(field(node, "alternative"))] };
    case "type_query":
      return valueFrom(source, parts[0], "value", depth + 1);
    case "lookup_type": {
      const key = child(parts[1], "string");
      return key ? member(inner(parts[0]), unquoted(source, key)) : { op: "element", of: inner(parts[0]) };
    }
    case "string": {
      const written = /^([\w.]+)(?: *\| *None|\[.*\])?$/.exec(unquoted(source, node))?.[1];
      return written ? typeFromText(source, written, node.start) : UNKNOWN;
    }
    default:
      return UNKNOWN;
  }
}
