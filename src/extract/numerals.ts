/** A list item's number as it is shown. The styles have Word's names; one that is not known counts in digits. */

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
/** Letters and Roman numerals grow with the number, so higher ones are digits. */
const HIGHEST_SPELLED = 3999;

function roman(number: number): string {
  const [letters, value] = ROMAN.find(([, value]) => value <= number) ?? [];
  return letters && value ? letters + roman(number - value) : "";
}

/** After z come aa and bb. */
function lettered(alphabet: string): (number: number) => string {
  return (number) => alphabet.charAt((number - 1) % alphabet.length).repeat(Math.ceil(number / alphabet.length));
}

function ordinal(number: number): string {
  const isTeen = Math.floor(number / 10) % 10 === 1;
  return number + ((!isTeen && ["th", "st", "nd", "rd"][number % 10]) || "th");
}

function han(number: number): string {
  if (number > 99) return String(number);
  const digit = (value: number) => "一二三四五六七八九".charAt(value - 1);
  const tens = Math.floor(number / 10);
  return `${tens > 1 ? digit(tens) : ""}${tens > 0 ? "十" : ""}${digit(number % 10)}`;
}

const latin = lettered("abcdefghijklmnopqrstuvwxyz");
const cyrillic = lettered("абвгдежзиклмнопрстуфхцчшщыэюя");

const STYLES = new Map<string, (number: number) => string>([
  ["lowerLetter", latin],
  ["upperLetter", (number) => latin(number).toUpperCase()],
  ["lowerRoman", roman],
  ["upperRoman", (number) => roman(number).toUpperCase()],
  ["russianLower", cyrillic],
  ["russianUpper", (number) => cyrillic(number).toUpperCase()],
  ["decimalZero", (number) => String(number).padStart(2, "0")],
  ["decimalEnclosedCircle", (number) => (number <= 20 ? String.fromCharCode(0x245f + number) : String(number))],
  ["ordinal", ordinal],
  ["chineseCounting", han],
  ["chineseCountingThousand", han],
  ["japaneseCounting", han],
  ["taiwaneseCountingThousand", han],
]);

export function numeral(number: number, style: string): string {
  if (style === "none" || style === "bullet") return "";
  const spell = number >= 1 && number <= HIGHEST_SPELLED ? STYLES.get(style) : undefined;
  return spell?.(number) ?? String(number);
}
