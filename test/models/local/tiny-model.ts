/** Real ONNX models small enough to work out by hand: each token's output is a row of a table. */

const varint = (n: number): number[] => (n < 128 ? [n] : [(n & 127) | 128, ...varint(n >>> 7)]);
const int = (field, n) => [...varint(field << 3), ...varint(n)];
const bytes = (field, data) => [...varint((field << 3) | 2), ...varint(data.length), ...data];
const text = (field, value) => bytes(field, Buffer.from(value));
const message = (field, ...parts) => bytes(field, parts.flat());

const FLOAT = 1;
const INT64 = 7;
/** A size that is not a number is left open. */
const dimension = (size) => message(1, typeof size === "number" ? int(1, size) : text(2, size));
const value = (field, name, type, shape = undefined) =>
  message(field, text(1, name), message(2, message(1, int(1, type), shape ? message(2, ...shape.map(dimension)) : [])));
const node = (operator, inputs, output, ...attributes) =>
  message(1, ...inputs.map((name) => text(1, name)), text(2, output), text(4, operator), ...attributes);
const attribute = (name, number) => message(5, text(1, name), int(3, number), int(20, 2));
const entry = (key, content) => message(13, text(1, key), text(2, content));

const PAST = ["past_key_values.0.key", "past_key_values.0.value"];

/** What follows the table's rows in each kind of export, and the inputs that it takes besides. */
const EXPORTS = {
  encoder: (output) => [node(output === "logits" ? "ReduceSum" : "Identity", ["rows"], output)],
  // Adds the sum of the past, which is nothing only if that is empty.
  decoder: (output, pastType) => [
    node("Concat", PAST, "past", attribute("axis", 2)),
    node("Cast", ["past"], "floats", attribute("to", FLOAT)),
    node("ReduceSum", ["floats"], "sum", attribute("keepdims", 0)),
    node("Add", ["rows", "sum"], output),
    ...PAST.map((name) => value(11, name, pastType, ["batch", 2, "past", 4])),
  ],
  // The one offset, 0, serves as the axis to sum over.
  static: (output) => [node("ReduceSum", ["rows", "offsets"], output), value(11, "offsets", INT64, ["texts"])],
  vision: (output) => [node("Add", ["rows", "pixel_values"], output), value(11, "pixel_values", FLOAT)],
};

function onnx(rows: number[][], output: string, { kind = "encoder", weights = "", pastType = FLOAT }) {
  const data = new Uint8Array(Float32Array.from(rows.flat()).buffer);
  const content = weights ? [...entry("location", weights), ...int(14, 1)] : bytes(9, data);
  const graph = message(
    7,
    node("Gather", ["table", "input_ids"], "rows"),
    ...EXPORTS[kind](output, pastType),
    text(2, "tiny"),
    message(5, int(1, rows.length), int(1, rows[0].length), int(2, FLOAT), text(8, "table"), content),
    value(11, "input_ids", INT64, kind === "static" ? ["tokens"] : ["batch", "tokens"]),
    value(12, output, FLOAT),
  );
  return {
    "onnx/model.onnx": Uint8Array.from([...int(1, 8), ...graph, ...message(8, int(2, 17))]),
    ...(weights && { [`onnx/${weights}`]: data }),
  };
}

/** The files of a model whose vocabulary is the keys of `table`, which has to hold [CLS], [SEP] and [UNK]. */
export function tinyModel(table: Record<string, number[]>, output = "last_hidden_state", options = {}) {
  const vocab = Object.fromEntries(Object.keys(table).map((token, id) => [token, id]));
  return {
    ...onnx(Object.values(table), output, options),
    "tokenizer.json": JSON.stringify({
      added_tokens: [],
      normalizer: options.uncased ? { type: "Lowercase" } : null,
      decoder: null,
      pre_tokenizer: { type: "BertPreTokenizer" },
      post_processor: { type: "BertProcessing", cls: ["[CLS]", vocab["[CLS]"]], sep: ["[SEP]", vocab["[SEP]"]] },
      model: { type: "WordPiece", vocab, unk_token: "[UNK]", continuing_subword_prefix: "##" },
    }),
  };
}
