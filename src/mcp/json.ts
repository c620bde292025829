/** JSON that fits in a number of bytes and still parses. */
import { bytesOf } from "../runtime/bytes.ts";

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

const sizeOf = (value: Json) => bytesOf(JSON.stringify(value));

/** A list loses its end, and a text its last lines. An object's large fields share the room that its small ones leave. */
function shrunk(value: Json, bytes: number): Json {
  const size = sizeOf(value);
  if (size <= bytes || value === null) return value;
  if (typeof value === "string") {
    const start = value.slice(0, Math.max(0, Math.floor((value.length * bytes) / size) - 1));
    const lastBreak = start.lastIndexOf("\n");
    const kept = lastBreak > start.length / 2 ? start.slice(0, lastBreak) : start.replace(/\p{Surrogate}$/u, "");
    return kept && shrunk(kept, bytes);
  }
  if (Array.isArray(value)) {
    let left = bytes - 1;
    const firstCut = value.findIndex((item) => {
      left -= sizeOf(item) + 1;
      return left < 0;
    });
    if (firstCut > 0) return value.slice(0, firstCut);
    return value
      .slice(0, 1)
      .map((first) => shrunk(first, bytes - 2))
      .filter((first) => sizeOf(first) <= bytes - 2);
  }
  if (typeof value !== "object") return value;
  const smaller = { ...value };
  const fields = Object.entries(value).sort(([, a], [, b]) => sizeOf(a) - sizeOf(b));
  let left = bytes - size + fields.reduce((sum, [, field]) => sum + sizeOf(field), 0);
  for (const [at, [key, field]] of fields.entries()) {
    const kept = shrunk(field, left / (fields.length - at));
    smaller[key] = kept;
    left -= sizeOf(kept);
  }
  return smaller;
}

/** Compact JSON. If it had to be cut, `truncated` says where, and how to get the rest. */
export function toJson(result: object, bytes: number, forTheRest: string): string {
  const json = JSON.stringify(result);
  if (bytesOf(json) <= bytes) return json;
  const whole: Record<string, Json> = JSON.parse(json);
  for (let room = bytes; ; room = Math.floor(room * 0.98)) {
    const reply: Record<string, Json> = Object(shrunk(whole, room));
    const cut = Object.keys(whole).filter((key) => sizeOf(reply[key] ?? null) < sizeOf(whole[key] ?? null));
    reply.truncated = `${cut.join(" and ")} ${cut.length > 1 ? "are" : "is"} cut to fit one reply; for the rest, ${forTheRest}`;
    if (sizeOf(reply) <= bytes || room === 0) return JSON.stringify(reply);
  }
}
