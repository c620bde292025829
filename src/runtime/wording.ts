import { distance } from "fastest-levenshtein";

/** "1 file", "1,200 files". `toLocaleString` would cost every command the time to load locale data. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** The choice that was probably meant, if one is close. */
export function nearest(given: string, choices: string[]): string | undefined {
  const cost = (choice: string) => (choice.endsWith(given) ? 0.5 : distance(given.toLowerCase(), choice.toLowerCase()));
  const best = choices.toSorted((a, b) => cost(a) - cost(b))[0];
  return best !== undefined && cost(best) <= Math.max(2, given.length / 3) ? best : undefined;
}

export function didYouMean(given: string, choices: string[]): string {
  const choice = nearest(given, choices);
  return choice ? ` (did you mean ${choice}?)` : "";
}

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}
