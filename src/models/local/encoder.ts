/** A transformer and its tokenizer: tokens in, the model's output out. */
import { Tokenizer } from "@huggingface/tokenizers";
import { messageOf, ProbeError } from "../../runtime/errors.ts";
import { type OnnxSession, openOnnxSession, type Tensor } from "../../runtime/onnx.ts";
import type { Task } from "../../runtime/task.ts";

export interface ModelFiles {
  onnxPath: string;
  /** The text of tokenizer.json. */
  tokenizer: string;
  /** The text of tokenizer_config.json. */
  tokenizerConfig: string;
}

export interface Encoder {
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
    return encoderOf(...(await Promise.all([openOnnxSession(files.onnxPath, threads), parseTokenizer()])));
  } catch (error) {
    if (error instanceof ProbeError) throw error;
    throw new ProbeError(
      `Cannot load the model ${files.onnxPath}: ${messageOf(error)}; replace it, or delete it if probe downloaded it`,
    );
  }
}

function encoderOf(session: OnnxSession, tokenizer: Tokenizer): Encoder {
  const unknown = tokenizer.model?.unk_token_id ?? 0;
  return {
    outputNames: session.outputNames,
    tokenize: (text) => tokenizer.tokenize(text),
    async run([first, second], output, task) {
      await new Promise((resolve) => setImmediate(resolve));
      task.signal?.throwIfAborted();
      const { tokens, token_type_ids } = tokenizer.post_processor?.post_process(first, second ?? null, true) ?? {
        tokens: first.concat(second ?? []),
      };
      const columns: Record<string, number[]> = {
        input_ids: tokens.map((token) => tokenizer.token_to_id(token) ?? unknown),
        attention_mask: tokens.map(() => 1),
        token_type_ids: token_type_ids ?? tokens.map(() => 0),
        position_ids: tokens.map((_, position) => position),
      };
      const inputs = session.inputNames.map((name) => [name, inputTensor(name, columns[name])]);
      const result = await session.run(Object.fromEntries(inputs), output);
      if (result?.data instanceof Float32Array) return { values: result.data, dims: result.dims };
      throw new ProbeError(`The model's output "${output}" is not float32; use its float32 or int8 ONNX file`);
    },
  };
}

function inputTensor(name: string, values: number[] | undefined): Tensor {
  if (!values) throw new ProbeError(`The model wants an input named "${name}"; use a plain text encoder's ONNX file`);
  return { type: "int64", data: BigInt64Array.from(values, BigInt), dims: [1, values.length] };
}
