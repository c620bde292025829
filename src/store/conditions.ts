/** Conditions on files, compiled to parameterised SQL. */
import type { Store } from "./store.ts";

export type Comparison = "$eq" | "$ne" | "$gt" | "$gte" | "$lt" | "$lte";

export type Condition =
  | { op: "$and" | "$or"; terms: Condition[] }
  | { op: Comparison; attribute: string; value: string }
  | { op: "$in" | "$nin"; attribute: string; values: string[] };

/** Every file has these. They are columns, and win over metadata of the same name. */
export const BUILT_IN_ATTRIBUTES = ["path", "type", "language", "extension", "modified"];

const SQL_OPERATORS = { $eq: "=", $ne: "=", $gt: ">", $gte: ">=", $lt: "<", $lte: "<=" };

/** Pairs terms up, since SQLite refuses an expression more than 1,000 deep, and a chain is as deep as it is long. */
function balanced(terms: string[], operator: "AND" | "OR"): string {
  if (terms.length <= 1) return terms[0] ?? (operator === "AND" ? "1" : "0");
  const half = terms.length >> 1;
  return `(${balanced(terms.slice(0, half), operator)} ${operator} ${balanced(terms.slice(half), operator)})`;
}

function toSql(condition: Condition, bind: (value: string) => string): string {
  if ("terms" in condition) {
    return balanced(
      condition.terms.map((term) => toSql(term, bind)),
      condition.op === "$and" ? "AND" : "OR",
    );
  }
  const { attribute, op } = condition;
  const test =
    "values" in condition
      ? `IN (SELECT value FROM json_each(${bind(JSON.stringify(condition.values))}))`
      : `${SQL_OPERATORS[condition.op]} ${bind(condition.value)}`;
  const own = "SELECT 1 FROM json_each(files.metadata) AS own";
  let holds: string;
  if (BUILT_IN_ATTRIBUTES.includes(attribute)) holds = `coalesce(files.${attribute} ${test}, 0)`;
  else if (attribute.startsWith("list:")) {
    holds = `EXISTS (${own}, json_each(json_quote(own.value)) AS item WHERE own.key = ${bind(attribute)} AND item.value ${test})`;
  } else holds = `EXISTS (${own} WHERE own.key = ${bind(attribute)} AND own.value ${test})`;
  return op === "$ne" || op === "$nin" ? `NOT ${holds}` : holds;
}

/** The indexed files that meet the condition. */
export function filesWhere(store: Store, condition: Condition): { id: number; path: string }[] {
  const values: string[] = [];
  const where = toSql(condition, (value) => `?${values.push(value)}`);
  const statement = store.db.prepare<{ id: number; path: string }, string[]>(
    `SELECT id, path FROM files WHERE skipped IS NULL AND ${where}`,
  );
  try {
    return statement.all(...values);
  } finally {
    statement.finalize();
  }
}

/** Every attribute that some file has. */
export function attributeNames(store: Store): string[] {
  const rows = store.db
    .query<{ key: string }, []>(
      "SELECT DISTINCT own.key FROM files, json_each(files.metadata) AS own WHERE files.metadata NOT NULL",
    )
    .all();
  return [...BUILT_IN_ATTRIBUTES, ...rows.map(({ key }) => key)];
}
