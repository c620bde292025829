/**
 * What each occurrence of a name in a file is. They are found in the text, as grep would, and only then looked up in
 * the tree, so that none is lost to a part of the file that the grammar did not understand.
 */
import { isComponent } from "../../chunk/code/components.ts";
import type { ReferenceKind } from "../kinds.ts";
import { type Declaration, definitionsAt, isMember, perSource, type Source, textOf } from "../source.ts";
import { ownerOfKey } from "./declarations.ts";
import { type Expression, member, type Space, UNKNOWN } from "./expression.ts";
import { finalName, nameFrom } from "./expressions.ts";
import { headerOf } from "./header.ts";
import { declarationAt, type Extent, extentOfLocal, extentOfNested } from "./locals.ts";
import { MARKUP, markupOf } from "./markup.ts";
import { contextOf, isName, type NameRole, roleOfStep } from "./roles.ts";
import { tokenAt } from "./tokens.ts";
import { ancestor, isComment, lastAtOrBefore, nodeAt, type Syntax, sibling, words } from "./tree.ts";

export interface Use {
  kind: ReferenceKind;
  /** `name`, `a.name`, `{ name: 1 }`, or a word where the tree does not say which. */
  form: "bare" | "member" | "key" | "token";
  meaning: Expression;
  /** The code around it did not parse, so `meaning` may be mistaken. */
  isGarbled?: boolean;
}

/** With none of the optional fields and no use, it is a keyword, a label or part of a module's path. */
export interface Occurrence {
  name: string;
  start: number;
  mention?: "comment" | "string";
  declares?: Declaration;
  /** Where the local name that it declares holds. */
  extent?: Extent;
  /** `{ a }` is two: a value and a key. */
  uses: Use[];
}

type Reading = Partial<Omit<Occurrence, "name" | "start">>;

const WORD_CHARACTER = /[\p{L}\p{N}_]/u;
const STRING =
  /string|heredoc|regex|char_|character|rune_|sigil|quoted|charlist|text$|attribute_value|shebang|hash_bang/;
const KEYWORDS =
  words(`predefined_type primitive_type builtin_type integral_type floating_point_type boolean_type void_type
  implicit_type inferred_type statement_identifier label_name modifier modifiers accessibility_modifier visibility_modifier
  storage_class_specifier type_qualifier access_specifier mutable_specifier this_type none null_literal boolean_literal
  boolean builtin_identifier metavariable fragment_specifier system_lib_string accessor_declaration`);
/** Members that only an annotation declares, inside a function. */
const SIGNATURES = words("property_signature public_field_definition field_declaration");
/** No name's role depends on more ancestors than this. */
const MAX_CLIMB = 12;

/** The offsets at which `name` stands as a whole word. */
export function wordOffsets(text: string, name: string): number[] {
  const offsets: number[] = [];
  const touches = (own = "", neighbour = "") => WORD_CHARACTER.test(own) && WORD_CHARACTER.test(neighbour);
  for (let at = name ? text.indexOf(name) : -1; at !== -1; at = text.indexOf(name, at + name.length)) {
    if (!touches(name[0], text[at - 1]) && !touches(name.at(-1), text[at + name.length])) offsets.push(at);
  }
  return offsets;
}

function climb(source: Source, name: Syntax): { role?: NameRole; node: Syntax } {
  let node = name;
  for (let steps = 0; node.parent && steps < MAX_CLIMB; steps++, node = node.parent) {
    const role =
      source.dialect.roleOf?.(node, source) ?? (finalName(node.parent) === name ? "wrapper" : roleOfStep(node));
    if (role !== "wrapper") return { role, node };
  }
  return { node };
}

function spaceOf(source: Source, name: Syntax, role: NameRole | undefined, kind: ReferenceKind): Space {
  const after = source.text.slice(name.end, name.end + 3);
  if (role === "call") return after.startsWith("!") && source.language === "rust" ? "macro" : "call";
  if (name.type === "type_identifier" || name.parent?.type.startsWith("nested_")) return "type";
  if (source.dialect.family === "javascript") return "value";
  const isPath = /^::(?!<)/.test(after) && source.language !== "java";
  return isPath || (kind !== "read" && kind !== "write") ? "type" : "value";
}

function keyUse(source: Source, name: Syntax, entry: Syntax): Use {
  const holder = entry.type === "field_designator" || entry.type === "object_assignment_pattern" ? entry.parent : entry;
  const owner = entry.type === "object_assignment_pattern" ? entry : (holder ?? entry);
  const isPattern = entry.type.endsWith("pattern");
  return {
    kind: isPattern ? "read" : "write",
    form: isPattern ? "member" : "key",
    meaning: member(ownerOfKey(source, owner), textOf(source, name), "value"),
  };
}

/** A name that is the key of an entry, and its value or the variable that gets the value. */
function shorthandKey(source: Source, name: Syntax): Use[] {
  const { type, parent } = name;
  const isWrapped = ["object_assignment_pattern", "shorthand_field_initializer", "field_pattern"].includes(
    parent?.type ?? "",
  );
  if (!type.startsWith("shorthand") && parent?.type !== "shorthand_field_initializer") return [];
  return [keyUse(source, name, isWrapped && parent ? parent : name)];
}

/** Only JavaScript reads the `a` of `{a: 1}` as a word. Elsewhere it is an expression, as it is in Lua's `{[a] = 1}`. */
function isComputedKey({ dialect, language, text }: Source, { parent, start }: Syntax): boolean {
  if (parent?.type === "pair") return dialect.family !== "javascript";
  return language === "lua" && text.slice(parent?.start, start).includes("[");
}

function readName(source: Source, name: Syntax): Reading {
  const { role, node } = climb(source, name);
  const holder = node.parent ?? node;
  const context = contextOf(name);
  const isType = name.type === "type_identifier" || name.parent?.type === "user_type";
  const isAction = role === "call" || role === "instantiation" || role === "write" || role === "type";
  const kind = isAction ? role : role === "assignment" ? "write" : context === "read" && isType ? "type" : context;
  const meaning = nameFrom(source, name, spaceOf(source, name, role, kind));
  const use: Use = { kind, form: meaning.op === "member" ? "member" : "bare", meaning };
  const shorthand = shorthandKey(source, name);

  const definition = definitionsAt(source).get(name.start);
  if (definition?.kind === "extension") return { uses: [{ ...use, kind: "type" }] };
  if (definition) {
    // `a.b = function` and `{ b() {} }` also set a member that may be declared elsewhere.
    const entry = holder.parent?.type === "object" || holder.parent?.type === "table_constructor" ? holder : undefined;
    const uses = entry ? [keyUse(source, name, entry)] : use.form === "member" && kind === "write" ? [use] : [];
    const isNested = definition.local && uses.length === 0 && !isMember({ source, definition });
    return { declares: definition, uses, extent: isNested ? extentOfNested(source, name, definition) : undefined };
  }
  if (node.field === "name" && SIGNATURES.has(holder.type)) return { declares: declarationAt(source, name, "member") };
  if (role === "label" || meaning.op === "self" || meaning.op === "super") return {};
  if (role === "word") return { mention: "string" };

  const isPattern = /pattern$|^case_clause$/.test(holder.type) || node !== name;
  const isConstant = isPattern && /^(?:rust|scala)$/.test(source.language) && /^[A-Z]/.test(textOf(source, name));
  const isTypeOfParameter =
    (isType && /^(?:parameter|formal_parameter|class_parameter)/.test(holder.type)) ||
    name.parent?.type === "user_type";
  const declares = role === "binding" || role === "assignment" || name.type === "shorthand_field_identifier";
  if (declares && use.form === "bare" && !isConstant && !isTypeOfParameter) {
    const extent = extentOfLocal(source, name, holder);
    // `constructor(private a)` and a record's parameters are members too.
    const isPromoted =
      /^(?:public|private|protected|readonly)\b/.test(source.text.slice(holder.start, name.start)) ||
      holder.parent?.parent?.type === "record_declaration";
    return {
      declares: declarationAt(source, name, isPromoted && holder.type.endsWith("parameter") ? "member" : "local"),
      extent,
      uses: role === "assignment" ? [use] : shorthand,
    };
  }
  if (role !== "key" || use.form === "member" || isComputedKey(source, node)) return { uses: [use, ...shorthand] };
  // In Go's `{a: 1}` the key is a field of a struct, or a constant if the literal is a map.
  const isMap = source.language === "go" && /^(?:map\b|\[)/.test(textOf(source, holder.parent?.parent).slice(0, 4));
  return {
    uses: [isMap ? use : { ...keyUse(source, name, holder), ...(source.language === "go" && { form: "token" }) }],
  };
}

function token(source: Source, name: string, start: number, kind?: ReferenceKind): Use {
  const after = source.text.slice(start + name.length, start + name.length + 3);
  const isMacro = source.language === "rust" && /^![([{ ]/.test(after);
  const isCall = isMacro || after.startsWith("(");
  const space = isMacro ? "macro" : isCall ? "call" : after.startsWith("::") ? "type" : "any";
  const meaning = tokenAt(source, name, start, space);
  const isKey = meaning.op === "name" && /^:(?!:)/.test(after);
  return {
    kind: kind ?? (isCall ? "call" : "read"),
    form: "token",
    meaning: isKey ? { op: "either", of: [meaning, UNKNOWN] } : meaning,
  };
}

function readMarkup(source: Source, name: string, start: number): Reading {
  const { kinds, declared } = markupOf(source);
  const kind = kinds[start];
  if (kind === MARKUP.closingTag) return {};
  if (kind !== MARKUP.code && kind !== MARKUP.tag) return { mention: kind === MARKUP.comment ? "comment" : "string" };
  const use = token(source, name, start, kind === MARKUP.tag ? "call" : undefined);
  const before = source.text.slice(Math.max(0, start - 2), start);
  const isQuoted = /[^=]['"]$/.test(before) && source.text[start + name.length] === before.at(-1);
  if (isQuoted) return { mention: "string" };
  // The markup's own variables have no known scope, so any use of their names may mean them.
  const head = /([\p{L}\p{N}_$]+)[\p{L}\p{N}_$.?]*$/u.exec(
    source.text.slice(Math.max(0, start - 80), start + name.length),
  );
  return { uses: [declared.has(head?.[1] ?? name) ? { ...use, meaning: UNKNOWN } : use] };
}

const razorComments = perSource(({ text }) => [...text.matchAll(/@\*[\s\S]*?(?:\*@|$)|<!--[\s\S]*?(?:-->|$)/g)]);

/** Razor has no grammar here, so whatever is not in a comment may be a use. */
function readRazor(source: Source, name: string, start: number): Reading {
  if (razorComments(source).some(({ 0: comment, index }) => index <= start && start < index + comment.length))
    return { mention: "comment" };
  return { uses: [{ ...token(source, name, start), meaning: UNKNOWN }] };
}

const C_COMMENTS_AND_STRINGS = /\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|"(?:\\.|[^"\\\n])*"?|'\\?.'/g;
const commentsAndStrings = perSource(({ text }) => [...text.matchAll(C_COMMENTS_AND_STRINGS)]);

/** In the body of a C macro, or in what was blanked before parsing. */
function readHidden(source: Source, name: string, start: number): Reading {
  const all = commentsAndStrings(source);
  const around = all[lastAtOrBefore(all, ({ index }) => index, start)];
  if (around && start < around.index + around[0].length)
    return { mention: around[0].startsWith("/") ? "comment" : "string" };
  return { uses: [token(source, name, start)] };
}

function readString(source: Source, name: string, start: number, node: Syntax): Reading {
  const { language, text } = source;
  const literal = ancestor(node, ({ type }) => !STRING.test(type));
  if (language === "python" && literal?.type === "expression_statement") return { mention: "comment" };
  if (
    language === "python" &&
    contextOf(node) === "type" &&
    !/Literal\[[^\]]*$/.test(text.slice(Math.max(0, start - 200), start))
  )
    return { uses: [token(source, name, start, "type")] };
  // `println!("{name}")` and Kotlin's `"$name"`
  const sign =
    language === "rust" && literal?.type === "token_tree"
      ? /^[^{]\{[}:]$/
      : language === "kotlin"
        ? /^[^\\]\$/
        : undefined;
  if (sign?.test(text.slice(start - 2, start) + text[start + name.length]))
    return { uses: [{ kind: "read", form: "bare", meaning: { op: "name", name, at: start, space: "value" } }] };
  const isModulePath = [...headerOf(source).imports, ...headerOf(source).exports].some(
    ({ statement, value }) =>
      statement.start <= start &&
      start < statement.end &&
      (value.op === "module" || (value.op === "member" && value.of.op === "module")),
  );
  return isModulePath ? {} : { mention: "string" };
}

function read(source: Source, name: string, start: number): Reading | undefined {
  const node = nodeAt(source.root, start);
  const end = start + name.length;
  if (source.language === "razor") return readRazor(source, name, start);
  if (source.parsed[start] === " " && isComponent(source.language)) return readMarkup(source, name, start);
  const definition = definitionsAt(source).get(start);
  const isWhole = node.start === start && node.end === end;
  if (isName(node) && !isWhole && definition?.name !== name) {
    if (source.language === "svelte" && textOf(source, node) === `$${name}`)
      return { uses: [{ kind: "read", form: "bare", meaning: { op: "name", name, at: start, space: "value" } }] };
    // `$name`, `name?` and `#name` are other names; a shell's word is text.
    return node.type === "word" ? { mention: "string" } : undefined;
  }
  const written = headerOf(source).written.get(start);
  if (written && !definition) return { uses: [{ kind: "import", form: "bare", meaning: written }] };
  if (definition?.name === name && !(isName(node) && isWhole) && definition.kind !== "extension")
    return { declares: definition };
  if (source.parsed[start] === " " || node.type === "preproc_arg") return readHidden(source, name, start);
  if (isComment(node) || (node.parent && isComment(node.parent))) return { mention: "comment" };
  if (!isName(node) && STRING.test(node.type)) return readString(source, name, start, node);
  if (headerOf(source).namespaces.some(({ name }) => name.start <= start && start < name.end)) return {};
  const isGarbled = [node, node.parent, node.parent?.parent, sibling(node, -1), sibling(node, 1)].some(
    (around) => around?.type === "ERROR",
  );
  if (node.type === "token_tree" || node.parent?.type === "token_tree" || node.type === "alias") {
    return node.type === "metavariable" ? {} : { uses: [token(source, name, start)] };
  }
  if (isGarbled && !definition)
    return { ...(isName(node) && readName(source, node)), uses: [{ ...token(source, name, start), isGarbled }] };
  if (isName(node)) return readName(source, node);
  if (node.children.length > 0 || node.type === name || KEYWORDS.has(node.type)) return {};
  // A symbol, an atom, or something else that may name a definition.
  const isKey = node.type === "keyword" || node.type === "hash_key_symbol";
  return { uses: [{ kind: isKey ? "write" : "read", form: isKey ? "key" : "token", meaning: UNKNOWN }] };
}

const known = perSource(() => new Map<string, Occurrence[]>());

/** `<save-button>` stands for `SaveButton`, in Vue. */
function dashedTags(source: Source, name: string): Occurrence[] {
  const dashed = name.replace(/(?<=.)(?=[A-Z])/g, "-").toLowerCase();
  if (source.language !== "vue" || !/^[A-Z]/.test(name) || !dashed.includes("-")) return [];
  const tags = wordOffsets(source.text, `<${dashed}`).filter(
    (at) => source.text[at + dashed.length + 1] !== "-" && markupOf(source).kinds[at] === MARKUP.tag,
  );
  return tags.map((at) => ({
    name,
    start: at + 1,
    uses: [{ kind: "call", form: "token", meaning: { op: "name", name, at, space: "value" } }],
  }));
}

/** In the order of the text. Parts of longer names are left out. */
export function occurrencesOf(source: Source, name: string): Occurrence[] {
  const found =
    known(source).get(name) ??
    wordOffsets(source.text, name)
      .flatMap((start): Occurrence | Occurrence[] => {
        const reading = read(source, name, start);
        return reading ? { name, start, uses: [], ...reading } : [];
      })
      .concat(dashedTags(source, name))
      .sort((a, b) => a.start - b.start);
  known(source).set(name, found);
  return found;
}

/** Every occurrence of any name in a stretch of the text. */
export function occurrencesBetween(source: Source, from: number, to: number): Occurrence[] {
  const written = source.text.slice(from, to).match(/[#$]?[\p{L}_$][\p{L}\p{N}_$]*[?!]?/gu) ?? [];
  const names = new Set(written.flatMap((word) => [word, word.replace(/[?!]$/, ""), word.replace(/^[#$]|[?!]$/g, "")]));
  const all = [...names].flatMap((name) =>
    occurrencesOf(source, name).filter(({ start }) => from <= start && start < to),
  );
  return all.sort((a, b) => a.start - b.start);
}
