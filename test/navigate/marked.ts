import { expect } from "bun:test";
import { navigator } from "./navigator.ts";

/** Files in which «name» marks a certain reference and ‹name› an uncertain one: their plain text, and the marked places. */
export function unmarked(marked) {
  const places = [];
  const files = Object.entries(marked).map(([file, text]) => {
    const lines = text.split("\n").map((line, i) => {
      for (const { 0: mark, index } of line.matchAll(/[«‹]/g)) {
        const column = line.slice(0, index).replace(/[«»‹›]/g, "").length + 1;
        places.push(`${file}:${i + 1}:${column}${mark === "‹" ? "?" : ""}`);
      }
      return line.replace(/[«»‹›]/g, "");
    });
    return [file, lines.join("\n")];
  });
  return { files: Object.fromEntries(files), places: places.sort() };
}

export const placesOf = ({ results }) =>
  results
    .map(({ file, start_line, column, uncertain }) => `${file}:${start_line}:${column}${uncertain ? "?" : ""}`)
    .sort();

/** The references to `symbol` are the marked ones, and no others. */
export async function expectMarked(symbol, marked) {
  const { files, places } = unmarked(marked);
  using code = navigator(files);
  const reply = await code.refs(symbol);
  expect(reply.definitions).not.toEqual([]);
  expect(placesOf(reply)).toEqual(places);
}
