/** Reads the metadata filter language. */
import { UsageError } from "../../runtime/errors.ts";
import { didYouMean } from "../../runtime/wording.ts";
import type { Comparison, Condition } from "../../store/conditions.ts";

const MOST_FILTER_DEPTH = 32;
const MOST_FILTER_TERMS = 1000;

const COMPARISONS: Comparison[] = ["$eq", "$ne", "$gt", "$gte", "$lt", "$lte"];
const OPERATORS = [...COMPARISONS, "$neq", "$in", "$nin"];

function refuse(place: string, problem: string): never {
  throw new UsageError(`Bad filter at ${place}: ${problem}`);
}

function entriesOf(value: unknown, place: string, example: string): [string, unknown][] {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    refuse(place, `expected an object such as ${example}`);
  return Object.entries(value);
}

function readString(value: unknown, place: string): string {
  return typeof value === "string"
    ? value
    : refuse(place, "expected a string; metadata holds only strings, so quote numbers and dates");
}

function readTest(attribute: string, operator: string, value: unknown, place: string): Condition {
  if (operator === "$in" || operator === "$nin") {
    if (!Array.isArray(value)) refuse(place, 'expected an array of strings, such as ["a", "b"]');
    return { op: operator, attribute, values: value.map((item, index) => readString(item, `${place}[${index}]`)) };
  }
  const op = COMPARISONS.find((comparison) => comparison === (operator === "$neq" ? "$ne" : operator));
  if (!op) refuse(place, `unknown operator${didYouMean(operator, OPERATORS)}; use one of ${OPERATORS.join(" ")}`);
  if (attribute.startsWith("list:")) refuse(place, `${attribute} is a list; use $in or $nin`);
  return { op, attribute, value: readString(value, place) };
}

function allOf(terms: Condition[]): Condition {
  return terms.length === 1 && terms[0] ? terms[0] : { op: "$and", terms };
}

export function parseFilter(filter: unknown): Condition {
  let terms = 0;
  function countTerm(): void {
    if (++terms > MOST_FILTER_TERMS)
      refuse("filter", `it has more than ${MOST_FILTER_TERMS} terms; use $in for a long list of values`);
  }

  function readEntry(key: string, value: unknown, place: string, depth: number): Condition[] {
    if (key === "$and" || key === "$or") {
      if (depth >= MOST_FILTER_DEPTH)
        refuse("filter", `it is nested more than ${MOST_FILTER_DEPTH} levels deep; flatten it`);
      if (!Array.isArray(value)) refuse(place, "expected an array of filters");
      if (value.length === 0) countTerm();
      return [{ op: key, terms: value.map((item, index) => read(item, `${place}[${index}]`, depth + 1)) }];
    }
    if (key.startsWith("$")) refuse(place, "expected an attribute's name, $and or $or");
    const tests = entriesOf(value, place, key.startsWith("list:") ? '{"$in": ["value"]}' : '{"$eq": "value"}');
    if (tests.length === 0) refuse(place, 'expected an operator, such as {"$eq": "value"}');
    return tests.map(([operator, operand]) => {
      countTerm();
      return readTest(key, operator, operand, `${place}.${operator}`);
    });
  }

  function read(value: unknown, place: string, depth: number): Condition {
    const entries = entriesOf(value, place, '{"status": {"$eq": "accepted"}}');
    if (entries.length === 0) countTerm();
    return allOf(entries.flatMap(([key, item]) => readEntry(key, item, `${place}.${key}`, depth)));
  }

  return read(filter, "filter", 0);
}

export function attributesOf(condition: Condition): string[] {
  return "terms" in condition ? condition.terms.flatMap(attributesOf) : [condition.attribute];
}
