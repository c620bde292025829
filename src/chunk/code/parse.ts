import { Language, type Node, Parser, type Tree } from "web-tree-sitter";
import { readAsset } from "../../runtime/assets.ts";
import { grammarAsset, PARSER_ASSET } from "../languages.ts";
import { RULES } from "./rules/index.ts";
import type { Rules } from "./rules/rule.ts";

/** Error recovery can take quadratic time. The slowest grammar, Swift's, reads sound code several times faster. */
const BASE_MS = 2000;
const CHARACTERS_PER_MS = 50;

let started: Promise<void> | undefined;
const grammars = new Map<string, Promise<Language>>();

async function loadGrammar(asset: string): Promise<Language> {
  started ??= Parser.init({ wasmBinary: readAsset(PARSER_ASSET), locateFile: () => PARSER_ASSET });
  await started;
  return Language.load(readAsset(asset));
}

function parse(grammar: Language, text: string): Tree | null {
  const deadline = performance.now() + BASE_MS + text.length / CHARACTERS_PER_MS;
  const parser = new Parser().setLanguage(grammar);
  try {
    return parser.parse(text, null, { progressCallback: () => performance.now() > deadline });
  } catch {
    // A grammar's scanner can trap on odd input. That costs this file its tree, and no other.
    return null;
  } finally {
    parser.delete();
  }
}

/** What `read` makes of the syntax tree, which lives only for that call. Undefined without a grammar or a parse. */
export async function withTree<T>(
  text: string,
  language: string,
  path: string,
  read: (root: Node, rules: Rules) => T,
): Promise<T | undefined> {
  const asset = grammarAsset(language, path);
  const rules = RULES[language];
  if (!asset || !rules) return undefined;
  const grammar = grammars.get(asset) ?? loadGrammar(asset);
  grammars.set(asset, grammar);
  const tree = parse(await grammar, rules.prepare?.(text) ?? text);
  if (!tree) return undefined;
  try {
    return read(tree.rootNode, rules);
  } finally {
    tree.delete();
  }
}
