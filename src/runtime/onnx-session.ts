export interface Tensor {
  type: string;
  data: Float32Array | BigInt64Array;
  dims: number[];
}

export interface OnnxSession {
  inputNames: string[];
  /** Each input's dimensions, by its name. One that the model leaves open is -1. */
  inputShapes?: Record<string, number[]>;
  outputNames: string[];
  run(inputs: Record<string, Tensor>, output: string): Promise<Tensor | undefined>;
}

/** `options` are ONNX Runtime's own, and only the native one takes them. */
export type OpenSession = (modelPath: string, threads: number, options?: object) => Promise<OnnxSession>;
