/** The C grammars do not expand macros, and one that stands for a keyword or for nothing derails them. */
import { blank, DIRECTIVE, flattenConditions } from "./directives.ts";

const MACRO = String.raw`\b_{0,2}[A-Z][A-Z\d]*_[A-Z\d_]*\b`;
const KEYWORD =
  "auto|void|int|char|bool|long|short|float|double|unsigned|signed|static|inline|extern|explicit|virtual|friend|constexpr|struct|class|enum|template|typedef|using|namespace|operator";

const DECORATIONS = [
  // BEGIN_NAMESPACE or PUSH_WARNING(1), alone on an unindented line
  String.raw`^${MACRO}(?:\([^()\n]{0,200}\))?(?=\r?$)(?!\s{1,2}(?:[a-z_]\w*\(|[{;:]))`,
  // COMMON_FIELDS, alone on a line of a struct
  String.raw`${MACRO}(?=\r?$)(?<=[;{}A-Z]\r?\n[ \t]{1,16}\w+)`,
  // EXPORT int f(), EXPORT size_type f()
  String.raw`${MACRO}(?=\s+(?:(?:${KEYWORD})\b|[A-Za-z_][\w:]*[\s*&]+[A-Za-z_~]))`,
  // class EXPORT name
  String.raw`${MACRO}(?<=\b(?:class|struct) \w+)(?= \w+\s*[:{<])`,
  // f() NOEXCEPT {
  String.raw`${MACRO}(?<=\)(?: const)? \w+)(?= ?\{)`,
  String.raw`\b(?:WINAPI|NTAPI|WSAAPI|APIENTRY|CALLBACK|PASCAL)\b(?= [*\w])`,
];

/** CONSTEXPR name(): should the macro be a return type, the rest still parses, as a constructor. */
const BEFORE_CONSTRUCTOR = String.raw`${MACRO}(?= ~?[a-z]\w*\()`;

/** EXPORT(int f(void)) */
const WRAPPED_HEAD = new RegExp(String.raw`^(${MACRO}\()(\w+[ *][^(){};]{1,200}\([^(){};]{0,400}\))\)`, "gm");

export const C_MACROS = new RegExp(DECORATIONS.join("|"), "gm");
export const CPP_MACROS = new RegExp([...DECORATIONS, BEFORE_CONSTRUCTOR].join("|"), "gm");

/** `source` with such macros, and its conditions, turned to spaces. Other directives stay as they are. */
export function blankMacros(source: string, macros: RegExp): string {
  const text = flattenConditions(source);
  const clean = (code: string) =>
    code.replace(WRAPPED_HEAD, (_, macro, head) => `${blank(macro)}${head} `).replace(macros, blank);
  let result = "";
  let at = 0;
  for (const directive of text.matchAll(DIRECTIVE)) {
    result += clean(text.slice(at, directive.index)) + directive[0];
    at = directive.index + directive[0].length;
  }
  return result + clean(text.slice(at));
}
