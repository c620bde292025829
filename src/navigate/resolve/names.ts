/** What a bare name means: local scopes, the types around it, the file, its imports, and then what the language allows. */
import { type Definition, holdsMembers, isFunction } from "../../chunk/code/outline.ts";
import { folderOf, nearestTo } from "../project-files.ts";
import {
  enclosing,
  type Import,
  type Module,
  type Origin,
  perSource,
  type Site,
  type Source,
  sitesIn,
  writtenOwner,
} from "../source.ts";
import type { Expression, Space } from "../syntax/expression.ts";
import { headerOf, namespaceAt } from "../syntax/header.ts";
import { holdsInFile, scopeAround } from "../syntax/locals.ts";
import { occurrencesOf } from "../syntax/occurrences.ts";
import { ancestor, lastAtOrBefore, nodeAt, type Syntax } from "../syntax/tree.ts";
import { fits, identity, isFilePrivate, isLexical, isTopLevel, qualifiedName } from "./sites.ts";
import { type Context, type Evaluator, foreign, named, UNKNOWN_VALUE, type Value } from "./value.ts";

type Name = Extract<Expression, { op: "name" }>;

export function fromOrigins(origins: Origin[]): Value[] {
  return origins.map((origin) => (origin.is === "outside" ? foreign("module") : origin));
}

interface Local {
  site: Site;
  from: number;
  to: number;
  /** The declaration of the same name that is in force again once this one ends. */
  outer?: Local;
}

const linkedLocals = perSource(() => new Map<string, Local[]>());

/** Sorted and linked so that a look-up takes a binary search and a step for each scope. */
function localsOf(source: Source, name: string): Local[] {
  const known = linkedLocals(source).get(name);
  if (known) return known;
  // PHP's variables have a sign before the word.
  const word = source.language === "php" ? name.replace(/^\$/, "") : name;
  const all = occurrencesOf(source, word).flatMap(({ declares, extent, start }) =>
    declares && extent && (source.language !== "php" || (source.text[start - 1] === "$") === (word !== name))
      ? { site: { source, definition: declares }, ...extent }
      : [],
  );
  const locals: Local[] = [];
  for (const local of all.sort((a, b) => a.from - b.from || b.to - a.to)) {
    let outer = locals.at(-1);
    // Assigning again declares nothing new.
    if (outer?.to === local.to && (outer.from === local.from || (source.dialect.dynamic && source.language !== "lua")))
      continue;
    while (outer && outer.to <= local.from) outer = outer.outer;
    locals.push({ ...local, outer });
  }
  linkedLocals(source).set(name, locals);
  return locals;
}

function localAt({ name, at, space }: Name, context: Context): Local | undefined {
  const locals = localsOf(context.source, name);
  let local = locals[lastAtOrBefore(locals, ({ from }) => from, at)];
  while (local && (local.to <= at || !fits(named(local.site), space))) local = local.outer;
  return local;
}

function importScope(source: Source, { statement }: Import): Syntax {
  const module = ancestor(statement, ({ type }) => type === "mod_item" || type === "namespace_declaration");
  const scope = scopeAround(source, statement);
  return module && module.start > scope.start ? module : scope;
}

function through(evaluator: Evaluator, source: Source, imports: Import[], space: Space): Value[] {
  const values = imports.flatMap((one) => evaluator.once(one, "", [], () => evaluator.denote(one.value, { source })));
  return values.filter((value) => fits(value, space));
}

/** A library's wildcard may or may not have the name, so only the project's own count. */
function throughWildcards(
  evaluator: Evaluator,
  source: Source,
  imports: Import[],
  name: string,
  space: Space,
): Value[] {
  const owners = through(evaluator, source, imports, "any").flatMap((value) => evaluator.contentOf(value));
  const found = owners.flatMap((owner) =>
    owner.is === "foreign" || owner.is === "unknown" ? [] : evaluator.memberOf(owner, name, space, source),
  );
  const isHit = (value: Value) => value.is !== "namespace" && (value.is !== "unknown" || source.dialect.listsExports);
  return found.filter(isHit);
}

function definedIn(source: Source, container: Definition | undefined, name: string, space: Space): Value[] {
  const isInside = ({ parent, kind }: Definition) =>
    (kind === "variant" && source.dialect.family === "c" ? parent?.parent : parent) === container;
  const sites = sitesIn(source, name).filter(
    (site) => isInside(site.definition) && (!site.definition.local || container?.local) && isLexical(site),
  );
  return sites.map((site) => named(site)).filter((value) => fits(value, space));
}

/** What a file, or a Rust module in it, defines or imports by name at its top. */
function atTop(
  evaluator: Evaluator,
  source: Source,
  inner: Definition | undefined,
  name: string,
  space: Space,
): Value[] {
  const imports =
    headerOf(source)
      .importsByName.get(name)
      ?.filter((one) => isAtTop(source, inner, one)) ?? [];
  const local = inner ? undefined : localsOf(source, name).find(({ to }) => to === source.text.length);
  const isLoose = local && holdsInFile(source, local.site.definition);
  return [
    ...definedIn(source, inner, name, space),
    ...through(evaluator, source, imports, space),
    ...(isLoose ? [named(local.site)] : []),
  ];
}

function isAtTop(source: Source, inner: Definition | undefined, statement: Import): boolean {
  const scope = importScope(source, statement);
  return inner ? scope.start === inner.start : scope === source.root;
}

function inFolder(evaluator: Evaluator, folder: string, name: string): Site[] {
  const paths = evaluator.sources
    .filesDefining(name)
    .filter((path) => folderOf(path) === folder && path.endsWith(".go"));
  return paths.flatMap((path) => evaluator.sources.definedIn(path, name)).filter(isTopLevel);
}

function exported(evaluator: Evaluator, source: Source, module: Module, name: string, space: Space): Value[] {
  const { exports } = headerOf(source);
  const listed = (key: string) => exports.filter((one) => one.name === key);
  const own = through(evaluator, source, listed(name), space);
  if (own.length > 0) return own;
  const whole = through(evaluator, source, listed("="), "any");
  if (name === "default") return whole.length > 0 ? whole : [module];
  const members = whole.flatMap((owner) => evaluator.memberThrough(owner, name, space, source));
  return members.length > 0 ? members : throughWildcards(evaluator, source, listed("*"), name, space);
}

/** What other files get from a module under this name. */
export function memberOfModule(
  evaluator: Evaluator,
  module: Module,
  name: string,
  space: Space,
  from: Source,
): Value[] {
  const { files } = evaluator.sources;
  if (from.dialect.reach === "folder") return inFolder(evaluator, module.path, name).map((site) => named(site));
  const below = () => (space === "call" ? [] : [from.dialect.findSubmodule?.(files, module, name) ?? []].flat());
  if (!files.has(module.path) && files.hasFolder(module.path)) return below();
  const source = evaluator.sources.load(module.path);
  if (!source) return [UNKNOWN_VALUE];
  return evaluator.once(module.inner ?? source, `${space} ${name}`, [], () => {
    if (source.dialect.listsExports) return exported(evaluator, source, module, name, space);
    const own = atTop(evaluator, source, module.inner, name, space);
    const found = own.length > 0 ? own : below();
    const wildcards =
      headerOf(source)
        .importsByName.get("*")
        ?.filter((one) => isAtTop(source, module.inner, one)) ?? [];
    return found.length > 0 ? found : throughWildcards(evaluator, source, wildcards, name, space);
  });
}

function inFamily(evaluator: Evaluator, source: Source, name: string): Site[] {
  return evaluator.sources
    .named(name)
    .filter((site) => site.source.dialect.family === source.dialect.family && !site.definition.local);
}

/** A repository may hold several builds that use the same qualified name. The nearest is taken. */
export function inNamespace(
  evaluator: Evaluator,
  from: Source,
  namespace: string,
  name: string,
  space: Space,
): Value[] {
  const wanted = namespace ? `${namespace}.${name}` : name;
  const sites = inFamily(evaluator, from, name).filter(
    (site) => qualifiedName(site) === wanted && fits(named(site), space),
  );
  const nearest = new Set(nearestTo(from.path, sites, ({ source }) => source.path).map(identity));
  return sites.filter((site) => nearest.has(identity(site))).map((site) => named(site));
}

function inOwnNamespace(evaluator: Evaluator, source: Source, { name, at, space }: Name): Value[] {
  const steps = namespaceAt(source, at).split(".").filter(Boolean);
  const least = source.dialect.reach === "namespace" ? steps.length : 0;
  for (let length = steps.length; length >= least; length--) {
    const found = inNamespace(evaluator, source, steps.slice(0, length).join("."), name, space);
    if (found.length > 0) return found;
  }
  return [];
}

/** Where every file's names are known to all: the file's own, else those of the files that it imports, else any. */
function anywhere(evaluator: Evaluator, source: Source, { name, space }: Name): Value[] {
  const isVisible = (site: Site) =>
    isTopLevel(site) && (site.source === source || !isFilePrivate(site)) && fits(named(site), space);
  const sites = inFamily(evaluator, source, name).filter(isVisible);
  const imported = through(evaluator, source, headerOf(source).importsByName.get("*") ?? [], "any");
  const isImported = (site: Site) =>
    imported.some((module) => module.is === "module" && module.path === site.source.path);
  const chosen = [sites.filter((site) => site.source === source), sites.filter(isImported), sites].find(
    (group) => group.length > 0,
  );
  const meant = new Set(chosen?.map(identity));
  return sites.filter((site) => meant.has(identity(site))).map((site) => named(site));
}

/** C#'s `global using` holds in every file. */
function globalImports(evaluator: Evaluator, { name, space }: Name): Value[] {
  const { sources } = evaluator;
  return evaluator.once(sources, `global ${space} ${name}`, [], () =>
    sources.index.filesMentioning("global using").flatMap((path) => {
      const source = path.endsWith(".cs") ? sources.load(path) : undefined;
      if (!source) return [];
      const imports = headerOf(source).imports.filter(({ statement }) =>
        source.text.startsWith("global", statement.start),
      );
      const wildcards = imports.filter((one) => one.name === "*");
      return [
        ...through(
          evaluator,
          source,
          imports.filter((one) => one.name === name),
          space,
        ),
        ...throughWildcards(evaluator, source, wildcards, name, space),
      ];
    }),
  );
}

/** The project does not declare the name in any place that this file can see. */
function undeclared(evaluator: Evaluator, source: Source, use: Name): Value[] {
  const { name, space } = use;
  const { dialect, language } = source;
  const origins = dialect.findUnimported?.(evaluator.sources.files, source, name);
  if (origins) return fromOrigins(origins);
  if (dialect.builtins?.has(name)) return [foreign("type", name)];
  const namesakes = () => inFamily(evaluator, source, name);
  if (space === "macro") return namesakes().flatMap((site) => (site.definition.kind === "macro" ? named(site) : []));
  const global = language === "csharp" && namesakes().length > 0 ? globalImports(evaluator, use) : [];
  if (global.length > 0) return global;
  const hasNamespaces = dialect.reach.includes("namespace") || language === "cpp";
  const looksLikeType = space === "type" || (dialect.family === "java" && /^[A-Z][a-z]/.test(name) && space !== "call");
  if (looksLikeType && /^[A-Z]/.test(name) && !hasNamespaces && namesakes().length === 0)
    return [foreign("type", name)];
  if (looksLikeType && dialect.family === "java" && /^[A-Z]/.test(name) && namesakes().length === 0)
    return [foreign("type", name)];
  return hasNamespaces && space !== "call" ? [{ is: "namespace", name, sure: false }] : [];
}

/** The members of the types, and the contents of the modules, around an offset. `stop` is a Rust module among them. */
function inEnclosing(evaluator: Evaluator, use: Name, context: Context): { found: Value[]; stop?: Definition } {
  const { source } = context;
  const { name, at, space } = use;
  let isInFunction = false;
  for (let around = enclosing(source, at); around; around = around.parent) {
    if (source.language === "rust" && around.kind === "module") return { found: [], stop: around };
    // What a type extends is looked up outside it.
    const isInBody = at >= (around.bodyStart ?? around.end) || (isFunction(around.kind) && at > around.nameStart);
    const seesOwn =
      around.kind === "module" ||
      source.language === "zig" ||
      (source.language === "python" && !isInFunction) ||
      around.kind === "enum";
    const own = isInBody && holdsMembers(around.kind) && seesOwn ? definedIn(source, around, name, space) : [];
    const visible = own.filter(
      (value) =>
        value.is === "named" &&
        (source.language === "python" || value.site.definition.kind !== "field") &&
        source.language !== "rust",
    );
    if (visible.length > 0) return { found: visible };
    const hasSelf =
      source.dialect.implicitSelf && isInBody && (holdsMembers(around.kind) || writtenOwner(around) !== "");
    const selves = hasSelf ? evaluator.denote({ op: "self", at: around.bodyStart ?? at }, { source }) : [];
    const members = selves
      .flatMap((self) => evaluator.memberOf(self, name, space, source))
      .filter((value) => value.is === "named" && fits(value, space));
    if (members.length > 0) return { found: members };
    isInFunction ||= isFunction(around.kind) && at >= (around.bodyStart ?? around.end);
  }
  return { found: [] };
}

/** The members of the nameless class around an offset, its inherited ones too. */
function inNamelessClass(evaluator: Evaluator, { name, at, space }: Name, context: Context): Value[] {
  const { source } = context;
  if (source.dialect.family !== "java") return [];
  const body = ancestor(nodeAt(source.root, at), ({ type }) => type === "class_body" || type === "template_body");
  const node = body?.parent;
  if (!node || !/^(?:object_creation_expression|instance_expression|object_literal)$/.test(node.type)) return [];
  return evaluator
    .memberOf({ is: "shape", node, context }, name, space, source)
    .filter((value) => value.is === "named" && fits(value, space));
}

export function lookUp(evaluator: Evaluator, use: Name, context: Context): Value[] {
  const { source } = context;
  const { name, at, space } = use;
  const { reach } = source.dialect;
  const holdsHere = (one: Import) => {
    const scope = importScope(source, one);
    return scope === source.root || (scope.start <= at && at < scope.end);
  };
  const imports = (key: string) => headerOf(source).importsByName.get(key)?.filter(holdsHere) ?? [];
  const local = localAt(use, context);
  const isInScope = local && !holdsInFile(source, local.site.definition);
  const inner = imports(name).filter(
    (one) => importScope(source, one) !== source.root && importScope(source, one).type !== "mod_item",
  );
  const nearer = inner.filter((one) => !isInScope || importScope(source, one).end <= local.to);
  const imported = through(evaluator, source, nearer, space);
  if (imported.length > 0) return imported;
  if (isInScope) return [named(local.site, context)];
  if (name === "self" && source.language === "lua") return evaluator.denote({ op: "self", at }, context);

  const nameless = inNamelessClass(evaluator, use, context);
  if (nameless.length > 0) return nameless;
  const { found, stop } = inEnclosing(evaluator, use, context);
  if (found.length > 0) return found;
  const wildcards = imports("*").filter((one) => !stop || one.statement.start > stop.start);
  const isSpread =
    reach === "folder" || reach.includes("namespace") || (reach === "everywhere" && source.language !== "lua");
  const steps: (() => Value[])[] = [
    () => (isSpread ? through(evaluator, source, imports(name), space) : atTop(evaluator, source, stop, name, space)),
    () => (isSpread && local ? [named(local.site, context)] : []),
    () => (reach === "folder" ? inFolder(evaluator, folderOf(source.path), name).map((site) => named(site)) : []),
    () => (reach.includes("namespace") ? inOwnNamespace(evaluator, source, use) : []),
    () =>
      reach === "everywhere"
        ? anywhere(evaluator, source, use)
        : throughWildcards(evaluator, source, wildcards, name, space),
    () =>
      space === "type" && source.language === "rust"
        ? memberOfModule(evaluator, { is: "module", path: source.path, inner: stop }, name, space, source)
        : [],
    () => undeclared(evaluator, source, use),
  ];
  for (const step of steps) {
    const values = step();
    if (values.length > 0) return values;
  }
  return [UNKNOWN_VALUE];
}
