import { Language, type Node, Parser, type Tree } from "web-tree-sitter";
import { readAsset } from "../../runtime/assets.ts";
import { grammarAsset, PARSER_ASSET } from "../languages.ts";
import { isComponent, onlyScripts, scriptsOf } from "./components.ts";
import { RULES } from "./rules/index.ts";
import type { Rules } from "./rules/rule.ts";

/** Error recovery can take quadratic time. The slowest grammar, Swift's, reads sound code several times faster. */
const BASE_MS = 2000;
const CHARACTERS_PER_MS = 50;

let started: Promise<void> | undefined;
const grammars = new Map<string, Language>();

export function startParser(): Promise<void> {
  started ??= Parser.init({ wasmBinary: readAsset(PARSER_ASSET), locateFile: () => PARSER_ASSET });
  return started;
}

function loadGrammar(asset: string): Language {
  const grammar = grammars.get(asset) ?? Language.loadSync(new WebAssembly.Module(readAsset(asset)));
  grammars.set(asset, grammar);
  return grammar;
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

const errorsIn = ({ rootNode }: Tree) => rootNode.descendantsOfType("ERROR").length;

function parseOrRepair(grammar: Language, text: string, { repair }: Rules): Tree | null {
  const tree = parse(grammar, text);
  const repaired = tree?.rootNode.hasError && repair ? repair(text) : text;
  const other = repaired === text ? null : parse(grammar, repaired);
  if (!tree || !other) return tree;
  const [better, worse] = errorsIn(other) < errorsIn(tree) ? [other, tree] : [tree, other];
  worse.delete();
  return better;
}

export function hasGrammar(language: string): boolean {
  return isComponent(language) || Object.hasOwn(RULES, language);
}

/** `parsed` is the text as the grammar saw it, with blanks for what it cannot read. */
type Reader<T> = (root: Node, rules: Rules, parsed: string) => T;

/** As `withTree`, once `startParser` has finished. */
export function readTree<T>(text: string, language: string, path: string, read: Reader<T>): T | undefined {
  if (isComponent(language)) {
    const scripts = scriptsOf(text, language);
    return readTree(onlyScripts(text, scripts), "typescript", scripts.some(({ isJsx }) => isJsx) ? ".tsx" : "", read);
  }
  const asset = grammarAsset(language, path);
  const rules = RULES[language];
  if (!asset || !rules) return undefined;
  const parsed = rules.prepare?.(text) ?? text;
  const tree = parseOrRepair(loadGrammar(asset), parsed, rules);
  if (!tree) return undefined;
  try {
    return read(tree.rootNode, rules, parsed);
  } finally {
    tree.delete();
  }
}

/** What `read` makes of the syntax tree, which lives only for that call. Undefined without a grammar or a parse. */
export async function withTree<T>(
  text: string,
  language: string,
  path: string,
  read: Reader<T>,
): Promise<T | undefined> {
  if (!hasGrammar(language)) return undefined;
  await startParser();
  return readTree(text, language, path, read);
}
