/**
 * What a name's place in the syntax tree says about it. Grammars mostly agree on node names, so one table serves all.
 * A step is written `parent.field`; without a field it is `parent.first` or `parent.rest`; `parent.*` is any.
 */
import type { ReferenceKind } from "./kinds.ts";

const set = (words: string) => new Set(words.trim().split(/\s+/));

function table<T extends string>(rows: [T, string][]): Map<string, T> {
  return new Map(rows.flatMap(([value, keys]) => [...set(keys)].map((key) => [key, value])));
}

export const NAMES = set(`identifier type_identifier field_identifier property_identifier private_property_identifier
  shorthand_property_identifier shorthand_property_identifier_pattern shorthand_field_identifier simple_identifier
  namespace_identifier package_identifier name constant variable_name word`);

/**
 * - member: the `b` of `a.b`; the whole expression's place then decides
 * - wrapper: says nothing; the parent's place decides
 * - binding: declares a local name
 * - assignment: a write that, in a function, also declares
 * - key: names a field of something unwritten, as in `{ key: 1 }` or `f(key=1)`
 * - label: no reference
 */
export type Role = "member" | "wrapper" | "binding" | "assignment" | "key" | "label" | ReferenceKind;

const ROLES = table<Role>([
  [
    "member",
    `member_expression.property attribute.attribute selector_expression.field field_expression.field field_access.field
    member_access_expression.name member_binding_expression.name nullsafe_member_access_expression.name
    scoped_identifier.name scoped_type_identifier.name scoped_type_identifier.rest qualified_identifier.name
    qualified_type.name qualified_name.name nested_type_identifier.name scope_resolution.name navigation_suffix.suffix
    navigation_expression.rest method_reference.rest class_constant_access_expression.rest user_type.rest
    scoped_property_access_expression.name`,
  ],
  [
    "wrapper",
    `generic_type.name generic_type.type generic_type.first generic_name.first generic_function.function
    template_function.name template_method.name template_type.name user_type.first qualified_name.rest
    navigation_expression.suffix directly_assignable_expression.* non_null_expression.* expression_list.* command_name.*
    variable_name.* literal_element.* prefix_expression.target instantiation_expression.first
    pointer_declarator.declarator array_declarator.declarator init_declarator.declarator reference_declarator.*
    pattern_list.* tuple_pattern.* list_pattern.* list_splat_pattern.* dictionary_splat_pattern.* array_pattern.*
    object_pattern.* rest_pattern.* pair_pattern.value assignment_pattern.left object_assignment_pattern.left
    mut_pattern.* ref_pattern.* reference_pattern.* tuple_struct_pattern.rest left_assignment_list.*`,
  ],
  [
    "call",
    `call_expression.function call_expression.first call.function call.method invocation_expression.function
    method_invocation.name function_call_expression.function member_call_expression.name scoped_call_expression.name
    nullsafe_member_call_expression.name macro_invocation.macro command.name decorator.rest infix_expression.rest
    jsx_opening_element.name jsx_self_closing_element.name`,
  ],
  [
    "instantiation",
    `new_expression.constructor new_expression.type object_creation_expression.type object_creation_expression.rest
    composite_literal.type struct_expression.name constructor_expression.constructed_type`,
  ],
  [
    "write",
    `assignment_expression.left augmented_assignment_expression.left augmented_assignment.left assignment.left
    assignment.target assignment_statement.left compound_assignment_expr.left operator_assignment.left
    update_expression.* inc_statement.* dec_statement.* variable_assignment.name`,
  ],
  [
    "binding",
    `variable_declarator.name formal_parameters.* required_parameter.pattern optional_parameter.pattern
    arrow_function.parameter catch_clause.parameter for_in_statement.left type_parameter.name type_parameter.first
    mapped_type_clause.name parameters.* lambda_parameters.* typed_parameter.first default_parameter.name
    typed_default_parameter.name for_statement.left for_in_clause.left as_pattern_target.* named_expression.name
    parameter.pattern parameter.first let_declaration.pattern let_condition.pattern for_expression.pattern
    closure_parameters.* match_pattern.first parameter_declaration.name variadic_parameter_declaration.name
    short_var_declaration.left range_clause.left var_spec.name const_spec.name formal_parameter.name
    catch_formal_parameter.name enhanced_for_statement.name lambda_expression.parameters inferred_parameters.*
    declaration.declarator parameter_declaration.declarator optional_parameter_declaration.declarator
    for_range_loop.declarator type_parameter_declaration.* foreach_statement.left declaration_expression.name
    method_parameters.* block_parameters.* optional_parameter.name keyword_parameter.name splat_parameter.name
    block_parameter.name variable_declaration.first pattern.bound_identifier if_statement.bound_identifier
    guard_statement.bound_identifier lambda_parameter.name simple_parameter.name parameter.name`,
  ],
  [
    "key",
    `pair.key pair_pattern.key jsx_attribute.first keyword_argument.name field_initializer.field keyed_element.key
    field_designator.* field_pattern.name`,
  ],
  [
    "label",
    `jsx_closing_element.name value_argument_label.* parameter.external_name argument.name package_clause.*
    property_signature.name command.argument lifetime.* label.*`,
  ],
]);

const ASSIGNMENT_DECLARES = table<Role>([["assignment", "assignment.left"]]);
const OWN_ROLES: Record<string, Map<string, Role>> = { python: ASSIGNMENT_DECLARES, ruby: ASSIGNMENT_DECLARES };

export function roleOfStep(language: string, parent: string, field: string): Role | undefined {
  const step = `${parent}.${field}`;
  return OWN_ROLES[language]?.get(step) ?? ROLES.get(step) ?? ROLES.get(`${parent}.*`);
}

/** Calls that hold their receiver themselves, where other grammars have a member expression. */
export const MEMBER_CALLS = set(
  "call method_invocation member_call_expression scoped_call_expression nullsafe_member_call_expression",
);

/** The kind of every name below a node or step, unless its role says more. */
const CONTEXTS = table<ReferenceKind>([
  [
    "import",
    `import_statement import_from_statement import_spec import_declaration use_declaration using_directive
    using_declaration namespace_use_declaration preproc_include import export_clause`,
  ],
  [
    "inheritance",
    `class_heritage extends_type_clause superclass super_interfaces extends_interfaces base_list base_class_clause
    base_clause class_interface_clause delegation_specifier inheritance_specifier class_definition.superclasses
    impl_item.trait trait_item.bounds`,
  ],
  [
    "type",
    `type type_annotation type_arguments type_argument_list template_argument_list named_type user_type
    annotation.name marker_annotation.name`,
  ],
  ["read", "arguments value_arguments class_body statement_block"],
]);

export function contextOf(language: string, parent: string, field: string, type: string, outer: ReferenceKind) {
  if (outer === "import") return outer;
  // In PHP, `use` inside a class takes in a trait.
  if (language === "php" && type === "use_declaration") return "inheritance";
  // Go lists many imports in one declaration, and each is a statement of its own.
  if (language === "go" && type === "import_declaration") return outer;
  // The `T` of Python's `class A(Base[T])`.
  if (outer === "inheritance" && field === "subscript") return "type";
  const own = CONTEXTS.get(type);
  if (own) return outer === "inheritance" && type === "user_type" ? outer : own;
  if (outer !== "inheritance" && (field === "type" || field === "returns")) return "type";
  return CONTEXTS.get(`${parent}.${field}`) ?? outer;
}

const FUNCTION_SCOPES = set(`function_declaration function_definition function_item function_expression function_type
  function_signature function_signature_item generator_function generator_function_declaration arrow_function
  method_definition method_declaration method_signature abstract_method_signature call_signature construct_signature
  method singleton_method method_elem constructor_declaration secondary_constructor init_declaration
  local_function_statement protocol_function_declaration lambda lambda_expression lambda_literal closure_expression
  func_literal anonymous_function list_comprehension set_comprehension dictionary_comprehension generator_expression
  do_block`);
const BLOCK_SCOPES = set(`block statement_block compound_statement statements for_statement for_in_statement
  for_expression enhanced_for_statement foreach_statement for_range_loop catch_clause match_arm class_declaration
  abstract_class_declaration interface_declaration type_alias_declaration template_declaration impl_item struct_item`);

export function isScope(language: string, type: string): boolean {
  return FUNCTION_SCOPES.has(type) || (BLOCK_SCOPES.has(type) && language !== "python" && language !== "php");
}

/** In `let a = a()` the second `a` is still the outer one. */
export const BINDS_AFTERWARDS = set("let_declaration let_condition short_var_declaration");
