/**
 * Works out what an expression stands for, from declared types, constructor calls and results. It checks nothing and
 * follows no control flow: where it cannot tell, the answer is "unknown", which makes a reference uncertain.
 */
import { isFunction, isType } from "../../chunk/code/outline.ts";
import { enclosing, isMember, moduleAround, type Site, type Source } from "../source.ts";
import type { Sources } from "../sources.ts";
import {
  callableAt,
  declaredValue,
  hasWrittenType,
  parameterType,
  resultOf,
  typeParametersOf,
} from "../syntax/declarations.ts";
import { type Expression, lastName, type Space } from "../syntax/expression.ts";
import { typeFrom } from "../syntax/expressions.ts";
import { headerOf } from "../syntax/header.ts";
import { declarationAt } from "../syntax/locals.ts";
import { occurrencesOf } from "../syntax/occurrences.ts";
import { child, field, nodeAt, partsOf, type Syntax } from "../syntax/tree.ts";
import { elementOf, instanceOfForeign, memberOfForeign, partOfTuple, resultOfForeign, visitedBy } from "./library.ts";
import {
  declarationNode,
  inside,
  instanceOf,
  lineageOf,
  membersOfObject,
  ownMembers,
  parentsOf,
  selfAt,
} from "./members.ts";
import { fromOrigins, inNamespace, lookUp, memberOfModule } from "./names.ts";
import { headOf, identity, isTypeParameter, nameNode, qualifiedName } from "./sites.ts";
import {
  type Context,
  type Deferred,
  type Evaluator,
  foreign,
  named,
  orUnknown,
  UNKNOWN_VALUE,
  type Value,
} from "./value.ts";

/** For one question. Past either, what is still open is unknown. */
const MAX_STEPS = 20_000;
const MAX_DEPTH = 120;
/** More possibilities than this say nothing. */
const MAX_CHOICES = 24;
const MAX_ASSIGNMENTS = 8;

function distinct(values: Value[]): Value[] {
  if (values.length < 2) return values;
  const keyOf = (value: Value) => {
    if (value.is === "named") return value.site.definition;
    if (value.is === "instance") return value.args.length > 0 ? value : identity(value.site);
    if (value.is === "foreign") return value.args.length > 0 || value.owner ? value : `${value.grade} ${value.name}`;
    return value.is === "unknown" ? value.is : "node" in value ? value.node : value;
  };
  const kept = [...new Map(values.map((value) => [keyOf(value), value])).values()];
  return kept.length > MAX_CHOICES && !kept.every(({ is }) => is === "named") ? [UNKNOWN_VALUE] : kept;
}

/** Reading it gives its result: a getter, a Python property, and any method in Ruby or without parameters in Scala. */
function isReadAsValue(site: Site): boolean {
  const { source, definition } = site;
  const holder = nameNode(site).parent;
  if (source.language === "python")
    return /@[\w.]*property\b/.test(source.text.slice(definition.lead, definition.start));
  if (source.language === "scala") return !field(holder, "parameters");
  return source.language === "ruby" || /\bget\s+$/.test(headOf(site));
}

/**
 * To its caller, a function's type parameter is a type that is inferred. In TypeScript that need not inherit from the
 * constraint, so the constraint's members are only a guess.
 */
function forCaller(callable: Syntax, context: Context): Context {
  const { source } = context;
  const parameters = source.dialect.family === "javascript" ? typeParametersOf(callable) : [];
  const guesses = parameters.map(({ start }): [number, Deferred] => {
    const constraint = declaredValue(source, nodeAt(source.root, start));
    return [start, { expression: { op: "either", of: [constraint, { op: "unknown" }] }, context }];
  });
  return guesses.length > 0 ? { ...context, types: new Map([...(context.types ?? []), ...guesses]) } : context;
}

export class Resolver implements Evaluator {
  private readonly known = new WeakMap<object, Map<string, Value[] | "open">>();
  private steps = 0;
  private depth = 0;
  /** Counts the times that an answer was cut short, so that nothing built on one is kept. */
  private cuts = 0;

  constructor(readonly sources: Sources) {}

  /** What a name in the code means. Never empty. */
  resolve(source: Source, expression: Expression): Value[] {
    return orUnknown(
      this.ask(source, () => this.denote(expression, { source }).flatMap((value) => this.unwrapModule(value))),
    );
  }

  /** Starts a question with a fresh allowance of steps, and charges them to the request. */
  ask<T>(source: Source, question: () => T): T {
    this.steps = 0;
    const answer = question();
    this.sources.spend(source.path, this.steps);
    return answer;
  }

  once(subject: object, key: string, ifCircular: Value[], compute: () => Value[]): Value[] {
    const answers = this.known.get(subject) ?? new Map<string, Value[] | "open">();
    this.known.set(subject, answers);
    const answer = answers.get(key);
    if (answer === "open") this.cuts++;
    if (answer) return answer === "open" ? ifCircular : answer;
    const cuts = this.cuts;
    answers.set(key, "open");
    const values = distinct(compute());
    if (this.cuts === cuts || (values.some(({ is }) => is !== "unknown") && this.steps <= MAX_STEPS))
      answers.set(key, values);
    else answers.delete(key);
    return values;
  }

  denote(expression: Expression, context: Context): Value[] {
    if (++this.steps > MAX_STEPS || this.depth > MAX_DEPTH) {
      this.cuts++;
      return [UNKNOWN_VALUE];
    }
    this.depth++;
    const values = distinct(this.step(expression, context));
    this.depth--;
    return values;
  }

  evaluate(expression: Expression, context: Context): Value[] {
    return distinct(this.denote(expression, context).flatMap((value) => this.contentOf(value)));
  }

  private step(expression: Expression, context: Context): Value[] {
    const { source } = context;
    const defer = (args: Expression[]) => args.map((argument) => ({ expression: argument, context }));
    switch (expression.op) {
      case "name":
        return lookUp(this, expression, context);
      case "member":
        return orUnknown(
          this.denote(expression.of, context).flatMap((owner) =>
            this.memberThrough(owner, expression.name, expression.space, source),
          ),
        );
      case "declared":
        return [named({ source, definition: declarationAt(source, expression.node, "member") })];
      case "module": {
        const { path, at } = expression;
        const inner = source.language === "rust" ? moduleAround(enclosing(source, at)) : undefined;
        const find = () => source.dialect.findModule?.(this.sources.files, source.path, path, inner);
        return this.once(inner ?? source, `module ${path}`, [], () => fromOrigins(find() ?? [{ is: "unknown" }]));
      }
      case "root":
        return [{ is: "namespace", name: "", sure: expression.sure }];
      case "self":
        return context.self
          ? [context.self]
          : orUnknown(selfAt(this, source, expression.at, enclosing(source, expression.at)));
      case "super": {
        const selves = selfAt(this, source, expression.at, enclosing(source, expression.at));
        const parents = selves.flatMap((self) => (self.is === "instance" ? parentsOf(this, self) : []));
        return orUnknown(parents.slice(0, source.language === "python" ? undefined : 1));
      }
      case "instance":
        return this.denote(expression.of, context).flatMap((type) =>
          this.instanceOf(type, defer(expression.args), source),
        );
      case "builtin":
        return [foreign("instance", expression.name, defer(expression.args))];
      case "shape":
      case "function":
        return [{ is: expression.op, node: expression.node, context }];
      case "call":
        return this.resultsOf(expression.of, context);
      case "parameter":
        return this.parametersOf(expression, context);
      case "element":
      case "item":
      case "unwrap":
      case "nth":
        return this.evaluate(expression.of, context).flatMap((whole) => this.partOf(whole, expression));
      case "either":
        return expression.of.flatMap((one) => this.evaluate(one, context));
      case "unknown":
        return [UNKNOWN_VALUE];
    }
  }

  /** After `module.exports = load`, the module is `load`. */
  private unwrapModule(value: Value): Value[] {
    const source =
      value.is === "module" && /\.[cm]?[jt]sx?$|\.lua$/.test(value.path) ? this.sources.load(value.path) : undefined;
    const whole = source && headerOf(source).exports.findLast(({ name }) => name === "=");
    return whole ? this.once(whole, "", [], () => this.denote(whole.value, { source })) : [value];
  }

  /** A variable's members are its value's, and those that were put on it: `function M.name()`. */
  memberThrough(owner: Value, name: string, space: Space, from: Source): Value[] {
    const members = this.contentOf(owner).flatMap((value) => this.memberOf(value, name, space, from));
    if (owner.is !== "named" || !owner.site.source.dialect.dynamic || members.some(({ is }) => is === "named"))
      return members;
    const added = ownMembers(this, instanceOf(owner.site), name, owner);
    // A parameter is whatever the caller passes, whose type may declare the member already.
    const isPassed = /parameter|^arrow_function$/.test(nameNode(owner.site).parent?.type ?? "");
    return added.length > 0 && !isPassed ? added : [...added, ...members];
  }

  memberOf(owner: Value, name: string, space: Space, from: Source): Value[] {
    switch (owner.is) {
      case "module":
        return memberOfModule(this, owner, name, space, from);
      case "namespace": {
        const found = inNamespace(this, from, owner.name, name, space);
        return found.length > 0 ? found : [{ ...owner, name: owner.name ? `${owner.name}.${name}` : name }];
      }
      case "foreign":
        return memberOfForeign(owner, name, from.dialect.family);
      case "named": {
        const { site } = owner;
        // `A.B` and `A.B.C` are unrelated modules, in Elixir.
        if (site.source.language === "elixir")
          return this.memberOf(
            { is: "namespace", name: qualifiedName(site), sure: false },
            name,
            space === "value" ? "any" : space,
            from,
          );
        if (site.source.dialect.family === "javascript" && name === "prototype") return [instanceOf(site)];
        return this.instanceOf(owner, [], from).flatMap((type) => this.memberOf(type, name, space, from));
      }
      case "unknown":
        return [owner];
      default:
        if (owner.is === "instance" && owner.site.source.language === "elixir")
          return this.memberOf(named(owner.site), name, space, from);
        return membersOfObject(this, owner, name, space);
    }
  }

  contentOf(value: Value): Value[] {
    if (value.is !== "named") return [value];
    const { site, context } = value;
    const { source, definition } = site;
    if (definition.kind === "module" && source.language === "rust") {
      const parent = { is: "module", path: source.path, inner: definition.parent } as const;
      if (definition.bodyStart !== undefined) return [{ ...parent, inner: definition }];
      return [source.dialect.findSubmodule?.(this.sources.files, parent, definition.name) ?? UNKNOWN_VALUE];
    }
    if (isType(definition.kind) || definition.kind === "module") return [value];
    if (isFunction(definition.kind)) return isReadAsValue(site) ? this.call(value, source) : [value];
    if (definition.kind === "variant" && definition.parent)
      return [instanceOf({ source, definition: definition.parent })];
    if (definition.kind === "macro") return [UNKNOWN_VALUE];
    if (isTypeParameter(site)) return this.instanceOf(value, [], source);
    const compute = () => this.assignedTo(site).flatMap((expression) => this.evaluate(expression, context));
    return context.self || context.types ? compute() : this.once(definition, "content", [UNKNOWN_VALUE], compute);
  }

  /** A variable's declared type; else, where it may change its type, every value that it is given. */
  private assignedTo(site: Site): Expression[] {
    const { source, definition } = site;
    const node = nameNode(site);
    if (source.language === "go" && definition.implicit === "member" && node.type === "type_identifier")
      return [typeFrom(source, node)];
    const first = declaredValue(source, node);
    if (!source.dialect.dynamic || hasWrittenType(source, node)) return [first];
    const { parent } = definition;
    const isSame = (at: number) =>
      lookUp(this, { op: "name", name: definition.name, at, space: "value" }, { source }).some(
        (one) => one.is === "named" && one.site.definition === definition,
      );
    // TypeScript holds a member to the type of its first value. `this.a` in another class is that class's.
    const setsMember = (start: number, owner: Expression) =>
      owner.op === "self" || lastName(owner) === "self"
        ? parent !== undefined && isType(parent.kind) && parent.start <= start && start < parent.end
        : source.language !== "typescript";
    // A loop, a `with` and a second `var` give the same variable a value; `a.name = b` may set this member.
    const writes = occurrencesOf(source, definition.name).flatMap(({ start, declares, uses: [use] }) => {
      if (use?.form === "member" && use.kind === "write" && use.meaning.op === "member")
        return isMember(site) && setsMember(start, use.meaning.of) ? start : [];
      const isSet = declares?.implicit === "local" || (use?.kind === "write" && use.form !== "key");
      return isSet && isSame(start) ? start : [];
    });
    const others = writes.filter((start) => start !== definition.nameStart).map((start) => nodeAt(source.root, start));
    return others.length > MAX_ASSIGNMENTS
      ? [{ op: "unknown" }]
      : [first, ...others.map((one) => declaredValue(source, one))];
  }

  /** A value of the type that `type` names. */
  private instanceOf(type: Value, args: Deferred[], from: Source): Value[] {
    if (type.is === "foreign" || type.is === "namespace") {
      const name = type.name.slice(type.name.lastIndexOf(".") + 1);
      const isOwn = type.is === "namespace" && !type.sure && this.sources.filesDefining(name).length > 0;
      if (type.is === "foreign" && name === "Self") return [UNKNOWN_VALUE];
      return isOwn ? [UNKNOWN_VALUE] : instanceOfForeign(this, name, args, from.dialect.family);
    }
    if (type.is === "module")
      return this.unwrapModule(type).flatMap((one) => (one.is === "module" ? one : this.instanceOf(one, args, from)));
    if (type.is !== "named") return [type.is === "instance" ? type : UNKNOWN_VALUE];
    const { site, context } = type;
    const { source, definition } = site;
    if (isTypeParameter(site)) {
      const given = context.types?.get(definition.nameStart);
      const values = given ? this.evaluate(given.expression, given.context) : [UNKNOWN_VALUE];
      const isOpen = values.length === 1 && values[0]?.is === "unknown";
      return isOpen ? this.evaluate(declaredValue(source, nameNode(site)), context) : values;
    }
    const made = { ...instanceOf(site), args };
    if (
      definition.kind === "type" &&
      definition.bodyStart === undefined &&
      (source.language !== "go" || nameNode(site).parent?.type === "type_alias")
    ) {
      const node = declarationNode(site);
      const body = field(node, "value", "type", "right") ?? partsOf(node).at(-1);
      const isSame =
        source.dialect.family === "c" &&
        body &&
        field(body, "name") &&
        source.text.startsWith(definition.name, field(body, "name")?.start);
      return isSame ? [] : this.evaluate(typeFrom(source, body), inside(made));
    }
    if (isType(definition.kind) || definition.kind === "module" || isFunction(definition.kind)) return [made];
    // A variable that holds a type: Python's and Zig's aliases, a class that a function made.
    return this.contentOf(type).flatMap((value) =>
      value.is === "named" ? this.instanceOf(value, args, from) : this.constructed(value),
    );
  }

  private constructed(value: Value): Value[] {
    if (value.is === "module" || (value.is === "instance" && value.site.source.language === "zig")) return [value];
    return orUnknown(
      this.signaturesOf(value, "construct_signature").flatMap(({ node, context }) =>
        this.evaluate(resultOf(context.source, node), context),
      ),
    );
  }

  /** The ways in which a value can be called. */
  private signaturesOf(value: Value, kind = "call_signature"): { node: Syntax; context: Context }[] {
    if (value.is === "function") return [value];
    if (value.is === "named") {
      const node = isFunction(value.site.definition.kind) ? callableAt(nameNode(value.site)) : undefined;
      return node ? [{ node, context: value.context }] : [];
    }
    if (value.is === "module")
      return this.unwrapModule(value).flatMap((one) =>
        one.is === "module" ? [] : this.contentOf(one).flatMap((content) => this.signaturesOf(content)),
      );
    return (value.is === "instance" ? lineageOf(this, value) : [value]).flatMap((type) => {
      if (type.is === "function") return type;
      const body =
        type.is === "instance"
          ? child(declarationNode(type.site), "interface_body")
          : type.is === "shape"
            ? type.node
            : undefined;
      const context = type.is === "instance" ? inside(type, value) : type.is === "shape" ? type.context : undefined;
      return context ? partsOf(body).flatMap((node) => (node.type === kind ? { node, context } : [])) : [];
    });
  }

  private resultsOf(callee: Expression, context: Context): Value[] {
    const denoted = this.denote(callee, context);
    // What overloads declare says more than the one body that implements them.
    const isSignature = (value: Value) => value.is === "named" && value.site.definition.bodyStart === undefined;
    const chosen =
      context.source.dialect.dynamic &&
      denoted.some(isSignature) &&
      denoted.every((one) => one.is === "named" && isFunction(one.site.definition.kind))
        ? denoted.filter(isSignature)
        : denoted;
    const callees = chosen.flatMap((one) =>
      one.is === "named" && isFunction(one.site.definition.kind) ? one : this.contentOf(one),
    );
    return callees.flatMap((one) => this.call(one, context.source));
  }

  private call(callee: Value, from: Source): Value[] {
    if (callee.is === "foreign") return resultOfForeign(this, callee, from.dialect.family);
    if (callee.is === "named") {
      const { source, definition } = callee.site;
      if (isType(definition.kind)) return this.instanceOf(callee, [], from);
      if (definition.kind === "constructor" && definition.parent)
        return [instanceOf({ source, definition: definition.parent })];
    }
    // Rust's `Variant(…)`, Python's `cls(…)` and Swift's `Self(…)`
    if (callee.is === "instance" && (callee.site.definition.kind === "enum" || from.language === "rust"))
      return [callee];
    const signatures = this.signaturesOf(callee);
    if (signatures.length === 0) return [UNKNOWN_VALUE];
    return signatures.flatMap(({ node, context }) => {
      const compute = () => this.evaluate(resultOf(context.source, node), forCaller(node, context));
      return context.self || context.types ? compute() : this.once(node, "result", [UNKNOWN_VALUE], compute);
    });
  }

  private parametersOf({ of, index }: { of: Expression; index: number }, context: Context): Value[] {
    // The parameter of a callback that is itself a library's parameter.
    const visitor = of.op === "parameter" && of.index === 0 && index === 0 ? this.denote(of.of, context) : [];
    if (visitor.length > 0 && visitor.every(({ is }) => is === "foreign"))
      return visitor.flatMap((one) => (one.is === "foreign" ? visitedBy(this, one) : []));
    return orUnknown(
      this.evaluate(of, context).flatMap((callee) => {
        const isClass = callee.is === "named" && isType(callee.site.definition.kind);
        const callees = isClass ? this.memberOf(callee, "constructor", "call", context.source) : [callee];
        return callees.flatMap((one) => {
          const signatures = this.signaturesOf(one);
          if (signatures.length === 0) return one.is === "unknown" || one.is === "foreign" ? [UNKNOWN_VALUE] : [];
          return signatures.flatMap(({ node, context }) =>
            this.evaluate(parameterType(context.source, node, index), forCaller(node, context)),
          );
        });
      }),
    );
  }

  private partOf(
    whole: Value,
    part: Extract<Expression, { op: "element" | "item" | "unwrap" | "nth" | "call" | "parameter" }>,
  ): Value[] {
    // Go's `type List []Item`
    const inner = whole.is === "instance" && whole.site.definition.kind === "type" ? parentsOf(this, whole)[0] : whole;
    if (inner?.is !== "foreign" || inner.grade !== "instance") return [UNKNOWN_VALUE];
    if (part.op === "nth") return partOfTuple(this, inner, part.index);
    return part.op === "element" || part.op === "item" || part.op === "unwrap"
      ? elementOf(this, inner, part.op)
      : [UNKNOWN_VALUE];
  }
}
