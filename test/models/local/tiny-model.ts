/** Real ONNX models small enough to work out by hand: each token's output is a row of a table. */

const varint = (n: number): number[] => (n < 128 ? [n] : [(n & 127) | 128, ...varint(n >>> 7)]);
const int = (field, n) => [...varint(field << 3), ...varint(n)];
const bytes = (field, data) => [...varint((field << 3) | 2), ...varint(data.length), ...data];
const text = (field, value) => bytes(field, Buffer.from(value));
const message = (field, ...parts) => bytes(field, parts.flat());

const FLOAT = 1;
const INT64 = 7;
const value = (field, name, type) => message(field, text(1, name), message(2, message(1, int(1, type))));
const node = (operator, inputs, output) =>
  message(1, ...inputs.map((name) => text(1, name)), text(2, output), text(4, operator));

/** With `sum`, the output is the sum of all the tokens' rows. */
function onnx(rows: number[][], output: string, sum: boolean): Uint8Array {
  const data = new Uint8Array(Float32Array.from(rows.flat()).buffer);
  const graph = message(
    7,
    node("Gather", ["table", "input_ids"], sum ? "rows" : output),
    sum ? node("ReduceSum", ["rows"], output) : [],
    text(2, "tiny"),
    message(5, int(1, rows.length), int(1, rows[0].length), int(2, FLOAT), text(8, "table"), bytes(9, data)),
    value(11, "input_ids", INT64),
    value(12, output, FLOAT),
  );
  return Uint8Array.from([...int(1, 8), ...graph, ...message(8, int(2, 17))]);
}

/** The files of a model whose vocabulary is the keys of `table`, which has to hold [CLS], [SEP] and [UNK]. */
export function tinyModel(table: Record<string, number[]>, output = "last_hidden_state") {
  const vocab = Object.fromEntries(Object.keys(table).map((token, id) => [token, id]));
  return {
    "onnx/model.onnx": onnx(Object.values(table), output, output === "logits"),
    "tokenizer.json": JSON.stringify({
      added_tokens: [],
      normalizer: null,
      decoder: null,
      pre_tokenizer: { type: "BertPreTokenizer" },
      post_processor: { type: "BertProcessing", cls: ["[CLS]", vocab["[CLS]"]], sep: ["[SEP]", vocab["[SEP]"]] },
      model: { type: "WordPiece", vocab, unk_token: "[UNK]", continuing_subword_prefix: "##" },
    }),
  };
}
