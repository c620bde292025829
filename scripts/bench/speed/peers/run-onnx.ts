/** run-onnx.ts MODEL SEQUENCES_JSON LANE LANES: runs one lane's share on one thread, and prints the milliseconds. */
import { InferenceSession, Tensor } from "onnxruntime-node";
import * as z from "zod";

const [model = "", file = "", lane, lanes] = process.argv.slice(2);
const column = (values: number[]) => new Tensor("int64", BigInt64Array.from(values, BigInt), [1, values.length]);
const feeds = z
  .array(z.array(z.int()))
  .parse(await Bun.file(file).json())
  .sort((a, b) => a.length - b.length)
  .filter((_, i) => i % Number(lanes) === Number(lane))
  .map((ids) => ({
    input_ids: column(ids),
    attention_mask: column(ids.map(() => 1)),
    token_type_ids: column(ids.map(() => 0)),
  }));
const session = await InferenceSession.create(model, { intraOpNumThreads: 1 });
const started = performance.now();
for (const feed of feeds) await session.run(feed);
console.log(performance.now() - started);
