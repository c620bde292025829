/** A transformer and its tokenizer: tokens in, the model's output out. */
import { Tokenizer } from "@huggingface/tokenizers";
import { messageOf, ProbeError } from "../../runtime/errors.ts";
import { type OnnxSession, openOnnxSession, type Tensor } from "../../runtime/onnx.ts";
import type { Task } from "../../runtime/task.ts";
import { clip } from "../../runtime/wording.ts";

export interface ModelFiles {
  onnxPath: string;
  /** The text of tokenizer.json. */
  tokenizer: string;
  /** The text of tokenizer_config.json. */
  tokenizerConfig: string;
}

export interface Encoder {
  /** A decoder reads from left to right. A static model has a vector for each token, and takes their mean itself. */
  kind: "encoder" | "decoder" | "static";
  outputNames: string[];
  tokenize(text: string): string[];
  /**
   * Runs one text, or one pair, with the model's special tokens added. Never a batch: an int8 model scales its
   * activations for each run, so a text's result would depend on its neighbours, and batches are no faster.
   */
  run(input: [string[], string[]?], output: string, task: Task): Promise<{ values: Float32Array; dims: number[] }>;
}

/** The most special tokens that any model adds to a text or a pair. */
export const SPECIAL_TOKENS = 4;

export async function openEncoder(files: ModelFiles, threads: number): Promise<Encoder> {
  const parseTokenizer = async () => new Tokenizer(JSON.parse(files.tokenizer), JSON.parse(files.tokenizerConfig));
  try {
    // The session comes first, so that it loads while the tokenizer is parsed.
    return encoderOf(
      files.onnxPath,
      ...(await Promise.all([openOnnxSession(files.onnxPath, threads), parseTokenizer()])),
    );
  } catch (error) {
    if (error instanceof ProbeError) throw error;
    throw new ProbeError(
      `Cannot load the model ${files.onnxPath}: ${messageOf(error)}; replace it, or delete it if probe downloaded it`,
    );
  }
}

/** A decoder's memory of earlier tokens, an input for each layer. A text that is read whole has none. */
const PAST = /^past_key_values\b/;
const INPUTS = ["input_ids", "attention_mask", "token_type_ids", "position_ids", "offsets"];

function kindOf({ inputNames }: OnnxSession): Encoder["kind"] {
  if (inputNames.includes("offsets")) return "static";
  return inputNames.some((name) => PAST.test(name)) ? "decoder" : "encoder";
}

/** Its first axis is the batch, and its other open one the earlier tokens. */
function emptyPast(shape: number[]): Tensor {
  const dims = shape.map((size, axis) => (size >= 0 ? size : axis === 0 ? 1 : 0));
  return { type: "float32", data: new Float32Array(), dims };
}

function encoderOf(path: string, session: OnnxSession, tokenizer: Tokenizer): Encoder {
  const kind = kindOf(session);
  const unknown = tokenizer.model?.unk_token_id ?? 0;
  const unfit = (fault: string) =>
    new ProbeError(`The model ${path} ${fault}; use a float32 or int8 export for text, or another model`);
  const strange = session.inputNames.find((name) => !INPUTS.includes(name) && !PAST.test(name));
  if (strange) throw unfit(`wants an input named "${strange}", which probe cannot give`);

  function columnsOf([first, second]: [string[], string[]?]): Record<string, number[]> {
    const idOf = (token: string) => tokenizer.token_to_id(token) ?? unknown;
    if (kind === "static") {
      // Such a model was made without special or unknown tokens, which would only blur its mean.
      const known = first.map(idOf).filter((id) => id !== tokenizer.model?.unk_token_id);
      return { input_ids: known.length > 0 ? known : [unknown], offsets: [0] };
    }
    const { tokens, token_type_ids } = tokenizer.post_processor?.post_process(first, second ?? null, true) ?? {
      tokens: first.concat(second ?? []),
    };
    return {
      input_ids: tokens.map(idOf),
      attention_mask: tokens.map(() => 1),
      token_type_ids: token_type_ids ?? tokens.map(() => 0),
      position_ids: tokens.map((_, position) => position),
    };
  }

  function tensorOf(name: string, values: number[] | undefined): Tensor {
    if (!values) return emptyPast(session.inputShapes?.[name] ?? []);
    const dims = kind === "static" ? [values.length] : [1, values.length];
    return { type: "int64", data: BigInt64Array.from(values, BigInt), dims };
  }

  return {
    kind,
    outputNames: session.outputNames,
    tokenize: (text) => tokenizer.tokenize(text),
    async run(input, output, task) {
      await new Promise((resolve) => setImmediate(resolve));
      task.signal?.throwIfAborted();
      const columns = columnsOf(input);
      const inputs = session.inputNames.map((name) => [name, tensorOf(name, columns[name])]);
      const result = await session.run(Object.fromEntries(inputs), output).catch((error) => {
        throw unfit(`cannot be run (${clip(messageOf(error).replace(/\s+/g, " "), 300)})`);
      });
      if (result?.data instanceof Float32Array) return { values: result.data, dims: result.dims };
      throw unfit(`gives its "${output}" in another type than float32`);
    },
  };
}
