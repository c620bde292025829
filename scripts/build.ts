/** scripts/run build [--target NAME] [--outfile FILE] [--wasm] */
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../src/runtime/errors.ts";
import { compile } from "./build/compile.ts";
import { executableName, findTarget } from "./build/targets.ts";
import { CHECKOUT } from "./build/workspace.ts";

try {
  const { values } = parseArgs({
    options: { target: { type: "string" }, outfile: { type: "string" }, wasm: { type: "boolean" } },
  });
  const target = findTarget(values.target);
  const outfile = resolve(values.outfile ?? join(CHECKOUT, "dist", executableName(target)));
  await compile({ target: values.wasm ? { ...target, nativeOnnx: false } : target, outfile });
  console.error(`Built ${outfile} (${Math.round(Bun.file(outfile).size / 1e6)} MB)`);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
