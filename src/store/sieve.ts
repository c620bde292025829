/**
 * The cheapest look at a row of bits, for scans of very many: in how many of the query's strongest dimensions its sign
 * differs. JavaScript cannot count bits in one step, so the loop is WebAssembly.
 */
import { toBits } from "./quantize.ts";

/** Memory holds the query's signs, the mask of its strongest dimensions, the rows, and then a count for each row. */
const SOURCE = `(module
  (import "host" "memory" (memory 1))
  (func (export "count") (param $width i32) (param $row i32) (param $end i32)
    (local $at i32) (local $sum i64) (local $out i32)
    (local.set $out (local.get $end))
    (loop $rows
      (local.set $sum (i64.const 0))
      (local.set $at (i32.const 0))
      (loop $words
        (local.set $sum (i64.add (local.get $sum) (i64.popcnt (i64.and
          (i64.xor (i64.load (i32.add (local.get $row) (local.get $at))) (i64.load (local.get $at)))
          (i64.load (i32.add (local.get $width) (local.get $at)))))))
        (br_if $words (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $width))))
      (i64.store16 (local.get $out) (local.get $sum))
      (local.set $out (i32.add (local.get $out) (i32.const 2)))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (local.get $width))) (local.get $end))))))`;

const PAGE_BYTES = 65_536;

let started: { memory: WebAssembly.Memory; count: CallableFunction } | undefined;

function start() {
  const { default: compile }: typeof import("watr/compile") = require("watr/compile");
  const memory = new WebAssembly.Memory({ initial: 1 });
  const module = new WebAssembly.Module(new Uint8Array(compile(SOURCE)));
  const { count } = new WebAssembly.Instance(module, { host: { memory } }).exports;
  if (typeof count !== "function") throw new Error("The sieve's module has no function");
  return { memory, count };
}

/** From rows of bits to each row's count, which holds only until the next call. */
export type Sieve = (bits: Uint8Array) => Uint16Array;

export function sieveFor(query: Int8Array): Sieve {
  started ??= start();
  const { memory, count } = started;
  const sizes = query.map(Math.abs);
  const median = sizes.toSorted()[sizes.length >> 1] ?? 0;
  const [signs, strongest] = [toBits(query), toBits(sizes.map((size) => Number(size >= median)))];
  const width = signs.length;
  return (bits) => {
    const [rows, end] = [bits.length / width, width * 2 + bits.length];
    const lacking = end + rows * 2 - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    const bytes = new Uint8Array(memory.buffer);
    bytes.set(signs);
    bytes.set(strongest, width);
    bytes.set(bits, width * 2);
    if (rows > 0) count(width, width * 2, end);
    return new Uint16Array(memory.buffer, end, rows);
  };
}
