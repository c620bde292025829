/** The little that is known about the types of standard libraries: those that hold a value of the project's. */
import { words } from "../syntax/tree.ts";
import { type Deferred, type Evaluator, type Foreign, foreign, UNKNOWN_VALUE, type Value } from "./value.ts";

/** Their members are, for all that code says, those of their first argument. */
const WRAPPERS =
  words(`Promise PromiseLike Awaited Partial Required Readonly NonNullable Omit Pick Exclude Task ValueTask
  Nullable Awaitable ClassVar Final Annotated Type type InstanceType Box Rc Arc Pin Cow Ref RefMut MutexGuard unique_ptr
  shared_ptr`);
const SEQUENCES =
  words(`Array ReadonlyArray Set ReadonlySet Iterable AsyncIterable Iterator Generator list set frozenset
  List Sequence Collection MutableList ArrayList LinkedList HashSet Queue Deque Stream Seq Vec VecDeque BTreeSet IEnumerable
  IList ICollection IReadOnlyList IReadOnlyCollection vector`);
const MAPS = words(`Map ReadonlyMap WeakMap Record dict Dict Mapping MutableMapping HashMap BTreeMap TreeMap MutableMap
  Dictionary IDictionary IReadOnlyDictionary ConcurrentDictionary map unordered_map`);
const OPTIONS = words("Option Result Optional optional");
/** Types that compute another from their arguments. */
const OPERATORS = words("Extract Parameters Callable Generic Protocol Literal TypeVar");

const GIVES_ONE = words(`at find findLast pop shift get first last peek poll remove unwrap unwrap_or unwrap_or_default
  unwrap_or_else expect orElse orElseThrow First FirstOrDefault Last Single`);
const GIVES_SAME =
  words(`filter slice sort reverse toSorted toReversed copy stream iter iter_mut into_iter as_ref as_mut
  clone cloned take ok_or ok_or_else map_err Where ToList ToArray`);
const VISITS =
  words(`forEach map flatMap filter find findLast findIndex some every sort for_each any all and_then Select
  Where Any All First FirstOrDefault`);

const force = (evaluator: Evaluator, argument: Deferred | undefined): Value[] =>
  argument ? evaluator.evaluate(argument.expression, argument.context) : [UNKNOWN_VALUE];

export function instanceOfForeign(evaluator: Evaluator, name: string, args: Deferred[], family: string): Value[] {
  if (name === "Union" && args.length > 0) return args.flatMap((argument) => force(evaluator, argument));
  if (name === "ReturnType" && args[0])
    return force(evaluator, { ...args[0], expression: { op: "call", of: args[0].expression } });
  if (WRAPPERS.has(name) || (name === "Optional" && family === "python")) return force(evaluator, args[0]);
  // Where types are not checked, a library's generic type may well stand for its argument.
  const isOpaque = args.length > 0 && (family === "javascript" || family === "python") && !isContainer(name);
  return isOpaque || OPERATORS.has(name) ? [UNKNOWN_VALUE] : [foreign("instance", name, args)];
}

export const isContainer = (name: string) => SEQUENCES.has(name) || MAPS.has(name) || /^tuple$/i.test(name);

export function elementOf(evaluator: Evaluator, { name, args }: Foreign, op: "element" | "item" | "unwrap"): Value[] {
  if (op === "element" && MAPS.has(name)) return force(evaluator, args[1]);
  return (op === "unwrap" ? OPTIONS : SEQUENCES).has(name) ? force(evaluator, args[0]) : [UNKNOWN_VALUE];
}

export function partOfTuple(evaluator: Evaluator, tuple: Foreign, index: number): Value[] {
  return /^tuple$/i.test(tuple.name) ? force(evaluator, tuple.args[index]) : elementOf(evaluator, tuple, "item");
}

export function memberOfForeign(owner: Foreign, name: string, family: string): Value[] {
  if (owner.grade === "value" || (MAPS.has(owner.name) && owner.name === "Record")) return [UNKNOWN_VALUE];
  // Go has no generic methods, so what a library's plain type holds or gives is the library's too.
  if (owner.grade === "instance")
    return [
      family === "go" && owner.args.length === 0
        ? { ...foreign("instance"), owner }
        : { ...foreign("value", name), owner },
    ];
  if (owner.grade === "type") return [foreign("value", name)];
  if (family === "go") return [foreign("type", name)];
  const isPath = family === "rust" || family === "c" || family === "zig";
  return [
    foreign(
      /^[A-Z]/.test(name) || isContainer(name) || WRAPPERS.has(name) ? "type" : isPath ? "module" : "value",
      name,
    ),
  ];
}

export function resultOfForeign(evaluator: Evaluator, callee: Foreign, family: string): Value[] {
  const { owner, name, grade } = callee;
  if (grade === "instance" && family === "go") return [callee];
  if (!owner) return [UNKNOWN_VALUE];
  if (name === "values" && MAPS.has(owner.name)) return [foreign("instance", "Array", owner.args.slice(1))];
  if (GIVES_SAME.has(name) && !MAPS.has(owner.name)) return [owner];
  if (!GIVES_ONE.has(name)) return [UNKNOWN_VALUE];
  if (OPTIONS.has(owner.name)) return elementOf(evaluator, owner, "unwrap");
  const content = owner.args[MAPS.has(owner.name) ? 1 : 0];
  const isOptional = family === "rust" && isContainer(owner.name) && content;
  return isOptional ? [foreign("instance", "Option", [content])] : elementOf(evaluator, owner, "element");
}

/** What the callback of `list.map(…)` and its like is given. */
export function visitedBy(evaluator: Evaluator, { owner, name }: Foreign): Value[] {
  if (!owner || !VISITS.has(name)) return [UNKNOWN_VALUE];
  return elementOf(evaluator, owner, OPTIONS.has(owner.name) ? "unwrap" : "item");
}
