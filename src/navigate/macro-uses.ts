/** Uses in C and C++ that the syntax tree lacks: in the bodies of macros, and in what was blanked before parsing. */
import type { Node } from "web-tree-sitter";
import type { Use } from "./uses.ts";

const TOKENS = /\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|"(?:\\.|[^"\\\n])*"?|'\\?.'|#\s*\w+|(\.|->)?\b([A-Za-z_]\w*)(\()?/g;

export function macroUses(root: Node, text: string, parsedText: string): Use[] {
  const inBody = new Uint8Array(text.length);
  for (const body of root.descendantsOfType("preproc_arg")) inBody.fill(1, body.startIndex, body.endIndex);
  const uses: Use[] = [];
  for (const { 1: dot = "", 2: name, 3: call, index } of text.matchAll(TOKENS)) {
    const start = index + dot.length;
    const isHidden = inBody[start] || parsedText[start] === " ";
    if (name && isHidden) uses.push({ name, start, kind: call ? "call" : "read", form: dot ? "member" : "bare" });
  }
  return uses;
}
