import type { Task } from "../../runtime/task.ts";
import { DEFAULT_LOCAL_MODEL } from "../catalog.ts";
import { defaultModelFiles } from "./default-model.ts";
import type { ModelFiles } from "./encoder.ts";
import type { Recipe } from "./recipe.ts";

const DEFAULT_RECIPE: Recipe = {
  pooling: "mean",
  prefixes: { query: "", document: "" },
  inputTokens: 256,
  positions: 512,
};

/** An embedding model's files and how to use them. The default model is known without reading its descriptions. */
export async function locateModel(model: string, task: Task): Promise<{ files: ModelFiles; recipe: Recipe }> {
  if (model === DEFAULT_LOCAL_MODEL) return { files: await defaultModelFiles(task), recipe: DEFAULT_RECIPE };
  const [{ modelFiles, modelFolder }, { recipeIn }] = await Promise.all([import("./source.ts"), import("./recipe.ts")]);
  const folder = await modelFolder(model, task);
  return { files: modelFiles(folder), recipe: recipeIn(folder) };
}
