/** What declarations say about types: a variable's, a function's result and parameters, a type's ancestors. */
import { type Source, textOf } from "../source.ts";
import { builtin, type Expression, instance, member, NOTHING, UNKNOWN } from "./expression.ts";
import { finalName, typeFrom, valueFrom } from "./expressions.ts";
import { FUNCTIONS, isName } from "./roles.ts";
import { chainBefore } from "./tokens.ts";
import { ancestor, child, descendants, field, partsOf, type Syntax, sibling, words } from "./tree.ts";

/** Where a grammar gives a declaration's type no field, it is told by being one of these. */
const TYPES = words(`user_type nullable_type optional_type array_type function_type type_annotation type_identifier
  generic_type catch_type type_bound`);
const PARAMETER_LISTS = words(`formal_parameters parameters parameter_list lambda_parameters inferred_parameters
  closure_parameters function_value_parameters`);
/** Nodes between a name and the declaration that has its type. */
const DECLARATORS =
  words(`pointer_declarator reference_declarator array_declarator init_declarator mut_pattern ref_pattern
  reference_pattern variable_name property_element assignment_pattern object_assignment_pattern pattern
  initialized_identifier static_final_declaration`);
const LOOPS =
  words(`for_in_statement for_statement for_in_clause for_expression enhanced_for_statement foreach_statement
  for_range_loop for_loop_parts`);
const MAX_RETURNS = 6;
const MAX_DEPTH = 16;

const isInferred = (source: Source, type: Syntax) => /^(?:var|auto|Final)$/.test(textOf(source, type));

/** The written type in a declaration, or in the statement of which it is one of several. */
function writtenType(source: Source, holder: Syntax, name: Syntax): Syntax | undefined {
  const isListed = holder.type === "variable_declarator" && source.dialect.family !== "javascript";
  const statement = isListed ? holder.parent : holder;
  const type =
    field(statement, "type", "constraint", "bounds", "bound") ??
    statement?.children.findLast((part) => part !== name && part.field !== "value" && TYPES.has(part.type));
  return type && !isInferred(source, type) ? type : undefined;
}

function initialValue(source: Source, holder: Syntax, name: Syntax): Expression | undefined {
  const last = partsOf(holder).at(-1);
  const isAssigned = last && last !== name && source.text.slice(sibling(last, -1)?.end, last.start).trim() === "=";
  if (source.language === "dart")
    return /^\s*=\s*[\w.]+\(/.test(source.text.slice(name.end, holder.end))
      ? chainBefore(source, holder.end)
      : undefined;
  const value = field(holder, "value", "right") ?? (isAssigned ? last : undefined);
  return value && valueFrom(source, value);
}

export function parametersOf(callable: Syntax): Syntax[] {
  const holder = field(callable, "declarator") ?? callable;
  const list =
    field(holder, "parameters", "parameter") ?? holder.children.find(({ type }) => PARAMETER_LISTS.has(type));
  return isName(list) ? [list] : partsOf(list);
}

/** A parameter with no type of its own: Python's `self`, or a callback's, whose caller says what it gets. */
function untypedParameter(source: Source, parameter: Syntax, depth: number): Expression {
  const callable = ancestor(parameter, ({ type }) => FUNCTIONS.has(type));
  const index = callable ? parametersOf(callable).indexOf(parameter) : -1;
  if (!callable || index === -1) return UNKNOWN;
  if (source.language !== "python") return { op: "parameter", of: expectedAt(source, callable, depth + 1), index };
  const statement = callable.parent?.type === "decorated_definition" ? callable.parent : callable;
  const isMethod = statement.parent?.parent?.type === "class_definition";
  const isStatic = source.text.slice(statement.start, callable.start).includes("staticmethod");
  return index === 0 && isMethod && !isStatic ? { op: "self", at: parameter.start } : UNKNOWN;
}

/** One of several names that are given values together: `a, b := f()`. */
function oneOfList(source: Source, list: Syntax, index: number): Expression {
  const values = field(list.parent, "right", "value") ?? sibling(list, 1);
  if (list.parent?.type === "range_clause")
    return index === 1 ? { op: "element", of: valueFrom(source, values) } : UNKNOWN;
  if (values?.type !== "expression_list" || list.parent?.type === "for_generic_clause") return UNKNOWN;
  const parts = partsOf(values);
  if (parts.length === partsOf(list).length) return valueFrom(source, parts[index]);
  const whole = valueFrom(source, parts[0]);
  return whole.op === "call" ? { op: "nth", of: whole, index } : index === 0 ? whole : UNKNOWN;
}

/** Whether the declaration of this name writes its type. */
export function hasWrittenType(source: Source, name: Syntax): boolean {
  return name.parent !== undefined && writtenType(source, name.parent, name) !== undefined;
}

/** The value that a name, or a pattern, gets where it is declared or assigned. */
export function declaredValue(source: Source, name: Syntax, depth = 0): Expression {
  const holder = name.parent;
  if (!holder || depth > MAX_DEPTH) return UNKNOWN;
  const outer = (node = holder) => declaredValue(source, node, depth + 1);
  const index = () => partsOf(holder).indexOf(name);
  if (name.type === "shorthand_property_identifier")
    return { op: "name", name: textOf(source, name), at: name.start, space: "value" };
  if (finalName(holder) === name && holder.type !== "variable_name") return outer();
  if (name.type === "shorthand_property_identifier_pattern") {
    const pattern = holder.type === "object_pattern" ? holder : holder.parent;
    return member(outer(pattern), textOf(source, name));
  }
  switch (holder.type) {
    case "pair_pattern":
      return member(outer(holder.parent), textOf(source, field(holder, "key")));
    case "array_pattern":
    case "tuple_pattern":
    case "pattern_list":
      // A hole, as in `[, b]`, has no node.
      return /[[,]\s*,|\.\.|\*/.test(textOf(source, holder)) ? UNKNOWN : { op: "nth", of: outer(), index: index() };
    case "tuple_struct_pattern":
      return /^(?:Some|Ok)$/.test(textOf(source, field(holder, "type"))) ? { op: "unwrap", of: outer() } : UNKNOWN;
    case "expression_list":
    case "variable_list":
      return oneOfList(source, holder, index());
    case "as_pattern_target": {
      const value = holder.parent?.children[0];
      if (holder.parent?.parent?.type === "except_clause") return typeFrom(source, value);
      return { op: "call", of: member(valueFrom(source, value), "__enter__") };
    }
    case "instanceof_expression":
      return typeFrom(source, field(holder, "right"));
    case "rest_pattern":
    case "list_splat_pattern":
    case "dictionary_splat_pattern":
    case "mapped_type_clause":
      return UNKNOWN;
  }
  if (LOOPS.has(holder.type)) {
    const type = writtenType(source, holder, name);
    const isKeys = source.dialect.family === "javascript" && /^\s+in\b/.test(source.text.slice(name.end, name.end + 8));
    if (type || isKeys) return typeFrom(source, type);
    return { op: "item", of: valueFrom(source, field(holder, "right", "value")) };
  }
  if (
    DECLARATORS.has(holder.type) ||
    holder.type.endsWith("declaration_list") ||
    holder.type === "initialized_identifier_list"
  ) {
    const own = holder.type.endsWith("pattern") ? undefined : initialValue(source, holder, name);
    const declared = outer();
    if (holder.type === "array_declarator") return builtin("Array", declared);
    return declared.op === "unknown" ? (own ?? declared) : declared;
  }
  const type =
    holder.parent && !FUNCTIONS.has(holder.type) && !PARAMETER_LISTS.has(holder.type)
      ? writtenType(source, holder, name)
      : undefined;
  if (type) {
    const isRest = holder.type.startsWith("variadic") || holder.parent?.type === "spread_parameter";
    return isRest ? builtin("Array", typeFrom(source, type)) : typeFrom(source, type);
  }
  if (FUNCTIONS.has(holder.type) || PARAMETER_LISTS.has(holder.type)) return untypedParameter(source, name, depth);
  if (PARAMETER_LISTS.has(holder.parent?.type ?? "")) return untypedParameter(source, holder, depth);
  // Kotlin has the value beside the declaration.
  if (holder.type === "variable_declaration" && source.language === "kotlin") return outer();
  const isBare = holder.type === "variable_declarator" && holder.children.length === 1;
  return initialValue(source, holder, name) ?? (isBare ? NOTHING : UNKNOWN);
}

/** The function whose name this is, also where it is the value that the name is given. */
export function callableAt(name: Syntax): Syntax | undefined {
  for (let node = name.parent, steps = 0; node && steps < 4; node = node.parent, steps++) {
    if (FUNCTIONS.has(node.type)) return node;
    const value = field(node, "value", "right");
    if (value) return FUNCTIONS.has(value.type) ? value : undefined;
  }
  return undefined;
}

function writtenResult(source: Source, callable: Syntax): Syntax | undefined {
  const written = field(callable, "return_type", "result", "returns", "type");
  if (written) return isInferred(source, written) ? undefined : written;
  const name = field(callable, "name");
  const types = callable.children.filter(({ type }) => TYPES.has(type));
  // Before a Kotlin function's name stands the type that it extends.
  return source.language === "dart" ? types.at(-1) : types.find((type) => type.start > (name?.start ?? 0));
}

/** What a call gives: the written type, else what the function returns. */
export function resultOf(source: Source, callable: Syntax): Expression {
  const written = writtenResult(source, callable);
  if (written) return typeFrom(source, written);
  const body = field(callable, "body");
  if (!body || !source.dialect.dynamic) return UNKNOWN;
  if (callable.type === "arrow_function" && body.type !== "statement_block") return valueFrom(source, body);
  const exits = descendants(body, ({ type }) => !FUNCTIONS.has(type)).filter(({ type }) =>
    /^(?:return_statement|yield)/.test(type),
  );
  if (exits.length === 0 || exits.length > MAX_RETURNS || exits.some(({ type }) => type.startsWith("yield")))
    return UNKNOWN;
  const values = exits.flatMap((exit) => partsOf(exit).slice(0, 1));
  return {
    op: "either",
    of: values.map((value) => valueFrom(source, source.language === "lua" ? value.children[0] : value)),
  };
}

export function parameterType(source: Source, callable: Syntax, index: number): Expression {
  const parameters = parametersOf(callable).filter((parameter) => !/^this\b/.test(textOf(source, parameter)));
  const parameter = parameters[index];
  return parameter && !child(parameter, "rest_pattern") ? typeFrom(source, field(parameter, "type")) : UNKNOWN;
}

function expectedResult(source: Source, callable: Syntax | undefined, depth: number): Expression {
  const written = callable && writtenResult(source, callable);
  if (written || !callable) return typeFrom(source, written);
  return { op: "call", of: expectedAt(source, callable, depth + 1) };
}

/** The type that the code around a value asks for. It says whose members the keys of a literal are. */
export function expectedAt(source: Source, value: Syntax, depth = 0): Expression {
  const holder = value.parent;
  if (!holder || depth > MAX_DEPTH) return UNKNOWN;
  const outer = (node = holder) => expectedAt(source, node, depth + 1);
  if (value.type === "method_definition") return member(outer(), textOf(source, field(value, "name")));
  switch (holder.type) {
    case "parenthesized_expression":
    case "ternary_expression":
    case "literal_element":
      return outer();
    case "as_expression":
    case "satisfies_expression":
      return partsOf(holder)[1] ? typeFrom(source, partsOf(holder)[1]) : outer();
    case "pair":
      return member(outer(holder.parent), textOf(source, field(holder, "key")));
    case "array":
    case "literal_value":
      return { op: "element", of: outer() };
    case "composite_literal":
    case "struct_expression":
    case "object_creation_expression":
      return valueFrom(source, holder);
    case "struct_pattern":
      return typeFrom(source, field(holder, "type"));
    case "return_statement":
      return expectedResult(
        source,
        ancestor(holder, ({ type }) => FUNCTIONS.has(type)),
        depth,
      );
    case "arrow_function":
      return expectedResult(source, holder, depth);
    case "assignment_expression":
      return valueFrom(source, field(holder, "left"));
    case "init_declarator":
      return declaredValue(source, holder, depth + 1);
    case "argument":
      return outer();
    case "arguments":
    case "argument_list": {
      const call = holder.parent;
      const callee = field(call, "function", "constructor", "name");
      const of = valueFrom(source, callee, "call");
      return { op: "parameter", of, index: partsOf(holder).indexOf(value) };
    }
    default:
      return value.field === "value" ? typeFrom(source, field(holder, "type")) : UNKNOWN;
  }
}

/** What a key is a member of. */
export function ownerOfKey(source: Source, entry: Syntax): Expression {
  const list = entry.parent;
  if (!list) return UNKNOWN;
  if (list.type === "object_pattern") return declaredValue(source, list);
  if (list.type === "struct_pattern") return typeFrom(source, field(list, "type"));
  if (entry.type === "keyword_argument") return instance(valueFrom(source, field(list.parent, "function")));
  if (entry.type === "jsx_attribute") return { op: "parameter", of: valueFrom(source, field(list, "name")), index: 0 };
  return expectedAt(source, list);
}

const HERITAGE = words(`class_heritage extends_clause implements_clause extends_type_clause superclass super_interfaces
  extends_interfaces type_list interfaces mixins base_list primary_constructor_base_type base_class_clause base_clause
  class_interface_clause delegation_specifiers delegation_specifier constructor_invocation inheritance_specifier
  trait_bounds`);
const NOT_A_PARENT = /argument|access_specifier|lifetime/;

function inherited(list: Syntax): Syntax[] {
  return partsOf(list).flatMap((part) =>
    HERITAGE.has(part.type) ? inherited(part) : NOT_A_PARENT.test(part.type) ? [] : part,
  );
}

/** The types that a declaration extends, implements or embeds. For an alias, the type that it stands for. */
export function supertypesOf(source: Source, declaration: Syntax): Expression[] {
  const lists = declaration.children.filter((part) => HERITAGE.has(part.type) || part.field === "superclasses");
  const body = field(declaration, "type");
  if (source.language !== "go" || !body) return lists.flatMap(inherited).map((node) => typeFrom(source, node));
  if (body.type !== "struct_type" && body.type !== "interface_type") return [typeFrom(source, body)];
  const embedded = partsOf(child(body, "field_declaration_list") ?? body).filter((part) => !field(part, "name"));
  return embedded.map((part) => typeFrom(source, field(part, "type") ?? part));
}

/** The offsets of the names of a declaration's type parameters, in order, each with its default. */
export function typeParametersOf(declaration: Syntax): { start: number; fallback?: Syntax }[] {
  const parameters = partsOf(child(declaration, "type_parameters", "type_parameter_list"));
  return parameters
    .filter(({ type }) => !type.startsWith("lifetime"))
    .map((parameter) => ({
      start: (field(parameter, "name") ?? parameter).start,
      fallback: field(parameter, "value"),
    }));
}

/** The type that a function is called on although it is not declared in it: C#'s `this T`, Kotlin's `fun T.name`. */
export function extendedType(source: Source, name: Syntax): Syntax | undefined {
  const callable = name.parent;
  if (!callable) return undefined;
  if (callable.parent?.type === "extension_definition")
    return field(field(callable.parent, "parameters")?.children[0], "type");
  if (source.language === "kotlin") return source.text[name.start - 1] === "." ? sibling(name, -1) : undefined;
  const [first] = source.language === "csharp" ? parametersOf(callable) : [];
  return first && /^this\s/.test(textOf(source, first)) ? field(first, "type") : undefined;
}
