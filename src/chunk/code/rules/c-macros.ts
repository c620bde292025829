/** The C grammars do not expand macros, and one that stands for a keyword or for nothing derails them. */

const MACRO = String.raw`\b_{0,2}[A-Z][A-Z\d]*_[A-Z\d_]*\b`;
const KEYWORD =
  "auto|void|int|char|bool|long|short|float|double|unsigned|signed|static|inline|extern|explicit|virtual|friend|constexpr|struct|class|enum|template|typedef|using|namespace|operator";

const DECORATIONS = [
  // BEGIN_NAMESPACE, alone on an unindented line
  String.raw`^${MACRO}(?=\r?$)(?!\s{1,2}\w+\()`,
  // EXPORT int f(), EXPORT size_type f()
  String.raw`${MACRO}(?=\s+(?:(?:${KEYWORD})\b|[A-Za-z_][\w:]*[\s*&]+[A-Za-z_~]))`,
  // class EXPORT name
  String.raw`${MACRO}(?<=\b(?:class|struct) \w+)(?= \w+\s*[:{])`,
];

/** CONSTEXPR name(): should the macro be a return type, the rest still parses, as a constructor. */
const BEFORE_CONSTRUCTOR = String.raw`${MACRO}(?= ~?[a-z]\w*\()`;

export const C_MACROS = new RegExp(DECORATIONS.join("|"), "gm");
export const CPP_MACROS = new RegExp([...DECORATIONS, BEFORE_CONSTRUCTOR].join("|"), "gm");

const DIRECTIVE = /^[ \t]*#(?:.*\\\r?\n)*.*/gm;

const blank = (text: string) => text.replace(/[^\r\n]/g, " ");

/** `text` with such macros turned to spaces. Directives stay as they are. */
export function blankMacros(text: string, macros: RegExp): string {
  let result = "";
  let at = 0;
  for (const directive of text.matchAll(DIRECTIVE)) {
    result += text.slice(at, directive.index).replace(macros, blank) + directive[0];
    at = directive.index + directive[0].length;
  }
  return result + text.slice(at).replace(macros, blank);
}
