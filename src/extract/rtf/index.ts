/** Rich Text Format as Markdown. */
import { documentOf } from "../blocks.ts";
import type { Document } from "../types.ts";
import { Interpreter } from "./interpreter.ts";
import { tokensOf } from "./tokens.ts";

export function readRtf(bytes: Uint8Array): Document {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const interpreter = new Interpreter();
  for (const token of tokensOf(file.subarray(file.indexOf("{")))) interpreter.take(token);
  const notice = interpreter.isClosed ? undefined : "it ends early, so text may be missing; get a whole copy";
  return { ...documentOf("rtf", interpreter.end()), notice };
}
