/** record-tokens.ts ROOT: prints the token sequences that probe gives the model for an indexed project, as JSON. */
import type { OnnxSession } from "../../../../src/runtime/onnx.ts";

const sequences: number[][] = [];
const recorder: OnnxSession = {
  inputNames: ["input_ids"],
  outputNames: ["last_hidden_state"],
  async run({ input_ids }) {
    sequences.push([...(input_ids?.data ?? [])].map(Number));
    return { type: "float32", data: Float32Array.of(1), dims: [1, 1, 1] };
  },
};

// Standing in for the runtime catches what probe's own code sends, however it comes to cut and spell texts.
Bun.plugin({
  name: "recorder",
  setup(build) {
    const exports = { openOnnxSession: async () => recorder };
    build.onLoad({ filter: /src\/runtime\/onnx\.ts$/ }, () => ({ exports, loader: "object" }));
  },
});

const { withStore } = await import("../probe.ts");
const { embed, embeddedTexts } = await import("../vectors.ts");
await embed(withStore(process.argv[2] ?? "", embeddedTexts));
await Bun.write(Bun.stdout, JSON.stringify(sequences));
