/**
 * What a name's place in the syntax tree says about it. Grammars mostly agree on node names, so one table serves all.
 * A step is written `parent.field`, with the fields of tree.ts; `parent.*` is any.
 */
import type { ReferenceKind } from "../kinds.ts";
import { type Syntax, words } from "./tree.ts";

function table<T extends string>(rows: [T, string][]): Map<string, T> {
  return new Map(rows.flatMap(([value, keys]) => [...words(keys)].map((key) => [key, value])));
}

const NAMES = words(`identifier type_identifier field_identifier property_identifier private_property_identifier
  shorthand_property_identifier shorthand_property_identifier_pattern shorthand_field_identifier simple_identifier
  namespace_identifier package_identifier name constant variable_name word implicit_parameter identifier_dollar_escaped`);

export function isName(node: Syntax | undefined): node is Syntax & { children: [] } {
  return node !== undefined && node.children.length === 0 && NAMES.has(node.type);
}

/** Nodes in which a name is a member of what stands before it. */
export const QUALIFIED = words(`member_expression attribute selector_expression field_expression field_access
  member_access_expression nullsafe_member_access_expression conditional_access_expression scoped_identifier
  scoped_type_identifier qualified_identifier qualified_type qualified_name alias_qualified_name namespace_name
  nested_identifier nested_type_identifier scope_resolution navigation_expression method_reference callable_reference
  class_constant_access_expression scoped_property_access_expression user_type dotted_name stable_identifier
  stable_type_identifier dot dot_index_expression method_index_expression directly_assignable_expression`);

/** Calls that hold their receiver themselves, where other grammars have a member expression. */
export const MEMBER_CALLS = words(
  "call method_invocation member_call_expression scoped_call_expression nullsafe_member_call_expression",
);

/** Nodes that add to a name only its arguments or its sign. */
export const AROUND_NAME = words(`generic_name template_function template_method template_type navigation_suffix
  member_binding_expression variable_name`);

/**
 * - wrapper: says nothing; the parent's place decides
 * - binding: declares a local name
 * - assignment: a write that also declares
 * - key: names a member of something unwritten, as in `{ key: 1 }` or `f(key=1)`
 * - label: no reference
 * - word: text that may or may not be meant as a name, as a shell command's argument is
 */
export type NameRole = "wrapper" | "binding" | "assignment" | "key" | "label" | "word" | ReferenceKind;

const ROLES = table<NameRole>([
  [
    "wrapper",
    `generic_type.name generic_type.type generic_type.first generic_function.function non_null_expression.*
    expression_list.* command_name.* literal_element.* prefix_expression.target instantiation_expression.first
    pointer_declarator.declarator array_declarator.declarator init_declarator.declarator reference_declarator.*
    pattern_list.* tuple_pattern.* list_pattern.* list_splat_pattern.* dictionary_splat_pattern.* array_pattern.*
    object_pattern.* rest_pattern.* pair_pattern.value assignment_pattern.left object_assignment_pattern.left
    mut_pattern.* ref_pattern.* reference_pattern.* tuple_struct_pattern.rest slice_pattern.* or_pattern.*
    left_assignment_list.* multi_variable_declaration.* case_class_pattern.pattern typed_pattern.pattern`,
  ],
  [
    "call",
    `call_expression.function call_expression.first call.function call.method call.target function_call.name
    invocation_expression.function method_invocation.name function_call_expression.function member_call_expression.name
    scoped_call_expression.name nullsafe_member_call_expression.name macro_invocation.macro command.name decorator.rest
    infix_expression.operator jsx_opening_element.name jsx_self_closing_element.name`,
  ],
  [
    "instantiation",
    `new_expression.constructor new_expression.type new_expression.rest object_creation_expression.type
    object_creation_expression.rest composite_literal.type struct_expression.name constructor_expression.constructed_type
    instance_expression.rest struct_initializer.first const_object_expression.rest`,
  ],
  [
    "write",
    `assignment_expression.left augmented_assignment_expression.left augmented_assignment.left assignment.left
    assignment.target assignment_statement.left compound_assignment_expr.left operator_assignment.left
    update_expression.* inc_statement.* dec_statement.* variable_assignment.name variable_list.*`,
  ],
  [
    "binding",
    `variable_declarator.name formal_parameters.* required_parameter.pattern optional_parameter.pattern
    arrow_function.parameter catch_clause.parameter for_in_statement.left type_parameter.name type_parameter.first
    mapped_type_clause.name index_signature.name parameters.* lambda_parameters.* typed_parameter.first
    default_parameter.name typed_default_parameter.name for_statement.left for_in_clause.left as_pattern_target.*
    named_expression.name parameter.pattern parameter.first let_declaration.pattern let_condition.pattern
    for_expression.pattern closure_parameters.* match_pattern.first field_pattern.pattern parameter_declaration.name
    variadic_parameter_declaration.name short_var_declaration.left range_clause.left type_switch_statement.alias
    receive_statement.left var_spec.name const_spec.name formal_parameter.name catch_formal_parameter.name
    enhanced_for_statement.name resource.name instanceof_expression.name lambda_expression.parameters
    inferred_parameters.* declaration.declarator parameter_declaration.declarator
    optional_parameter_declaration.declarator for_range_loop.declarator type_parameter_declaration.name
    type_parameter_declaration.rest foreach_statement.left declaration_expression.name declaration_pattern.name
    catch_declaration.name method_parameters.* block_parameters.* optional_parameter.name keyword_parameter.name
    splat_parameter.name block_parameter.name variable_declaration.first pattern.bound_identifier
    if_statement.bound_identifier guard_statement.bound_identifier lambda_parameter.name simple_parameter.name
    parameter.name class_parameter.name class_parameter.first type_parameters.name val_definition.pattern
    var_definition.pattern case_clause.pattern enumerator.first binding.name initialized_variable_definition.name
    for_loop_parts.name catch_parameters.* for_numeric_clause.name payload.*`,
  ],
  [
    "key",
    `pair.key pair_pattern.key jsx_attribute.first keyword_argument.name keyword_pattern.first field_initializer.field
    keyed_element.key field_designator.* field_pattern.name element_value_pair.key field.name`,
  ],
  [
    "label",
    `jsx_closing_element.name value_argument_label.* parameter.external_name argument.name package_clause.*
    lifetime.* label.* required_parameter.name namespace_definition.name`,
  ],
  ["word", "command.argument"],
]);

export function roleOfStep({ parent, field }: Syntax): NameRole | undefined {
  return ROLES.get(`${parent?.type}.${field}`) ?? ROLES.get(`${parent?.type}.*`);
}

/** The kind of every name below a node or step, unless its role says more. */
const CONTEXTS = table<ReferenceKind>([
  [
    "inheritance",
    `class_heritage extends_clause extends_type_clause superclass super_interfaces extends_interfaces interfaces base_list
    base_class_clause base_clause class_interface_clause delegation_specifier inheritance_specifier use_declaration
    class_definition.superclasses impl_item.trait trait_item.bounds`,
  ],
  [
    "type",
    `type type_annotation type_arguments type_argument_list template_argument_list named_type user_type annotation.name
    marker_annotation.name`,
  ],
  ["read", "arguments value_arguments class_body statement_block"],
]);

/** No name's kind depends on more ancestors than this. */
const MAX_CONTEXT = 24;

export function contextOf(node: Syntax, depth = 0): ReferenceKind {
  const { parent, field, type } = node;
  const outer = parent && depth < MAX_CONTEXT ? contextOf(parent, depth + 1) : "read";
  // The `T` of Python's `class A(Base[T])`.
  if (outer === "inheritance" && field === "subscript") return "type";
  const own = CONTEXTS.get(type);
  if (own) return outer === "inheritance" && type === "user_type" ? outer : own;
  if (outer !== "inheritance" && (field === "type" || field === "returns")) return "type";
  return CONTEXTS.get(`${parent?.type}.${field}`) ?? outer;
}

export const FUNCTIONS = words(`function_declaration function_definition function_item function_expression function_type
  function_signature function_signature_item generator_function generator_function_declaration arrow_function
  method_definition method_declaration method_signature abstract_method_signature call_signature construct_signature
  constructor_type method singleton_method method_elem constructor_declaration secondary_constructor init_declaration
  local_function_statement protocol_function_declaration lambda lambda_expression lambda_literal closure_expression
  func_literal anonymous_function`);

export const COMPREHENSIONS = words(
  "list_comprehension set_comprehension dictionary_comprehension generator_expression",
);

export const BLOCKS =
  words(`block statement_block compound_statement statements indented_block do_block constructor_body
  for_statement for_in_statement for_expression enhanced_for_statement foreach_statement for_range_loop if_statement
  if_expression while_expression catch_clause try_with_resources_statement match_arm case_clause switch_body
  expression_switch_statement type_switch_statement expression_case type_case default_case communication_case
  class_declaration class_definition abstract_class_declaration record_declaration struct_declaration
  interface_declaration type_alias_declaration template_declaration object_type index_signature conditional_type
  impl_item struct_item enum_item trait_item type_item type_spec`);

/** In `let a = a()` the second `a` is still the outer one. */
export const BINDS_AFTERWARDS = words("let_declaration let_condition short_var_declaration variable_list");
