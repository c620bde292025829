/**
 * PDF.js joins glyphs into strings before two faults can be seen. Bold is faked by drawing text again a hair to the
 * side, which doubles it; and right-to-left text is turned round letter by letter, which reverses each ligature.
 * A page that may have either is read again, glyph by glyph.
 */
import { getResolvedPDFJS } from "unpdf";
import { type Glyph, loadGlyphs } from "./glyphs.ts";
import type { PdfPage, TextItem } from "./pdf-js.ts";
import { RIGHT_TO_LEFT_LETTER } from "./rows.ts";

/** In ems: how far a second impression may be from the first, and the gaps that part words and strings. */
const MOST_SHIFT = 0.15;
const WORD_GAP = 0.12;
const STRING_GAP = 0.6;
/** A search among this many strings on a line, or glyphs in a place, bounds the work for each. */
const MOST_NEIGHBOURS = 200;
/** Left-to-right stretches in right-to-left text, with each glyph written as L, N (a digit), R or its own character. */
const LEFT_TO_RIGHT = /L(?:[^R]*[LN])?|N(?:[N.,:/-]*N)?/g;

function sizeOf({ transform: [, , c = 0, d = 0] }: { transform: number[] }): number {
  return Math.hypot(c, d) || 1;
}

/** Where it starts, along and across its own direction of writing. */
function placeOf({ transform: [a = 1, b = 0, , , e = 0, f = 0] }: { transform: number[] }): [number, number] {
  const length = Math.hypot(a, b) || 1;
  return [(e * a + f * b) / length, (f * a - e * b) / length];
}

function widthOf({ transform: [a, b], advance }: Glyph): number {
  return advance * Math.hypot(a, b);
}

/** Gives a function that lists what was added near a point before, and then adds a thing there. */
function neighbourhood<Thing>(): (thing: Thing, kind: string, x: number, y: number) => Thing[] {
  const cells = new Map<string, Thing[]>();
  return (thing, kind, x, y) => {
    const keyAt = (dx: number, dy: number) => `${kind} ${Math.floor(x + dx)} ${Math.floor(y + dy)}`;
    const keys = new Set([keyAt(-0.5, -0.5), keyAt(-0.5, 0.5), keyAt(0.5, -0.5), keyAt(0.5, 0.5)]);
    const near = [...keys].flatMap((key) => cells.get(key) ?? []);
    const own = cells.get(keyAt(0, 0)) ?? [];
    cells.set(keyAt(0, 0), own);
    if (own.push(thing) > MOST_NEIGHBOURS) own.shift();
    return near;
  };
}

function hasOverlaps(items: TextItem[]): boolean {
  const near = neighbourhood<TextItem>();
  return items.some((item) => {
    const text = item.str.trim();
    const [x, y] = placeOf(item);
    const shift = sizeOf(item) * MOST_SHIFT;
    const overlaps = (other: TextItem) => {
      const [left, baseline] = placeOf(other);
      const shared = Math.min(x + item.width, left + other.width) - Math.max(x, left);
      const repeats = other.str.includes(text.charAt(0)) || text.includes(other.str.charAt(0));
      return Math.abs(y - baseline) <= shift && shared > shift && repeats;
    };
    return !!text && near(item, "", 0.5, y / 8).some(overlaps);
  });
}

/** For each glyph, the index of an earlier one that it is drawn over, if any. */
function twinsOf(glyphs: Glyph[]): (number | undefined)[] {
  const near = neighbourhood<[Glyph, number]>();
  return glyphs.map((glyph, index) => {
    const [x, y] = placeOf(glyph);
    const shift = sizeOf(glyph) * MOST_SHIFT;
    // The two letters of "ll" are little further apart than that.
    const sideways = Math.min(shift, widthOf(glyph) / 2);
    return near([glyph, index], glyph.text, x / 16, y / 16).find(([other]) => {
      const [left, baseline] = placeOf(other);
      const isSameSize = Math.abs(sizeOf(other) - sizeOf(glyph)) <= shift;
      return isSameSize && Math.abs(x - left) <= sideways && Math.abs(y - baseline) <= shift;
    })?.[1];
  });
}

function follows(glyph: Glyph | undefined, before: Glyph | undefined, mostGap: number): boolean {
  if (!glyph || !before) return false;
  const [[x, y], [left, baseline]] = [placeOf(glyph), placeOf(before)];
  return Math.abs(y - baseline) < sizeOf(glyph) / 4 && Math.abs(x - left - widthOf(before)) < sizeOf(glyph) * mostGap;
}

function withoutOverprints(glyphs: Glyph[]): Glyph[] {
  const twins = twinsOf(glyphs);
  const isNewBeside = (index: number, other: number) =>
    twins[other] === undefined && follows(glyphs[Math.max(index, other)], glyphs[Math.min(index, other)], WORD_GAP);
  const isRepeat = twins.map((twin, index) => {
    if (twin === undefined) return false;
    const isInStretch = [index - 2, index - 1, index + 1, index + 2].some((other) => twins[other] !== undefined);
    // Where one text runs into another, a letter may fall on its like by chance.
    return isInStretch || twin === index - 1 || !(isNewBeside(index, index - 1) || isNewBeside(index, index + 1));
  });
  // A second impression may have letters that the first lacks. They take their places among those of the first.
  const places: number[] = [];
  for (const [index, glyph] of glyphs.entries()) {
    const before = places[index - 1] ?? index;
    const isCarried = before < index - 1 && follows(glyph, glyphs[index - 1], STRING_GAP);
    places.push(isRepeat[index] ? (places[twins[index] ?? index] ?? index) : isCarried ? before : index);
  }
  return glyphs
    .flatMap((glyph, index) => (isRepeat[index] ? [] : { glyph, place: places[index] ?? index }))
    .sort((a, b) => a.place - b.place)
    .map(({ glyph }) => glyph);
}

/** From the order on the page, left to right, to the order of reading. Each piece keeps its own letters' order. */
function inReadingOrder(pieces: string[]): string[] {
  const kinds = pieces.map((piece) => {
    if (/\p{Nd}/u.test(piece)) return "N";
    return RIGHT_TO_LEFT_LETTER.test(piece) ? "R" : /\p{L}/u.test(piece) ? "L" : piece.charAt(0);
  });
  const count = (kind: string) => kinds.filter((other) => other === kind).length;
  if (count("R") === 0) return pieces;
  const isMostlyLatin = count("L") > count("R") * 2;
  const ordered = [...pieces];
  for (const { 0: stretch, index } of kinds.join("").matchAll(isMostlyLatin ? /R(?:[^L]*R)?/g : LEFT_TO_RIGHT))
    ordered.splice(index, stretch.length, ...pieces.slice(index, index + stretch.length).reverse());
  return isMostlyLatin ? ordered : ordered.reverse();
}

/** Strings as PDF.js would have made them. */
function joinGlyphs(glyphs: Glyph[]): TextItem[] {
  const strings: { first: Glyph; pieces: string[]; end: number; hasEOL: boolean }[] = [];
  for (const glyph of glyphs) {
    const [x, y] = placeOf(glyph);
    const size = sizeOf(glyph);
    const last = strings.at(-1);
    const gap = last ? (x - last.end) / size : 0;
    const drop = last ? Math.abs(y - placeOf(last.first)[1]) / size : 0;
    const isSameType = last?.first.font === glyph.font && Math.abs(sizeOf(last.first) - size) < size / 100;
    // A vowel sign stands over or under its letter.
    if (last && /^\p{Mn}+$/u.test(glyph.text) && Math.abs(gap) < 1 && drop < 1) last.pieces.push(glyph.text);
    else if (last && isSameType && drop < 0.25 && gap > -0.3 && gap < STRING_GAP) {
      last.pieces.push(...(gap > WORD_GAP ? [" "] : []), glyph.text);
      last.end = x + widthOf(glyph);
    } else {
      if (last) last.hasEOL = drop > 0.5;
      strings.push({ first: glyph, pieces: [glyph.text], end: x + widthOf(glyph), hasEOL: false });
    }
  }
  return strings.map(({ first, pieces, end, hasEOL }) => ({
    str: inReadingOrder(pieces).join(""),
    dir: "ltr",
    transform: first.transform,
    width: end - placeOf(first)[0],
    height: sizeOf(first),
    fontName: first.font,
    hasEOL,
  }));
}

function inkLength(texts: string[]): number {
  return texts.reduce((sum, text) => sum + text.replace(/\s+/g, "").length, 0);
}

/** The page's strings without those faults. A page that has neither keeps the ones that it came with. */
export async function redrawn(page: PdfPage, items: TextItem[]): Promise<TextItem[]> {
  const isSuspect = items.some(({ str }) => RIGHT_TO_LEFT_LETTER.test(str)) || hasOverlaps(items);
  if (!isSuspect || items.some(({ dir }) => dir === "ttb")) return items;
  const { normalizeUnicode } = await getResolvedPDFJS();
  const [left = 0, bottom = 0, right = 0, top = 0] = page.view;
  const drawn = (await loadGlyphs(page).catch(() => []))
    .filter(({ transform: [, , , , x, y] }) => x >= left && x <= right && y >= bottom && y <= top)
    .map((glyph) => ({ ...glyph, text: String(normalizeUnicode(glyph.text)).replace(/\p{Cf}/gu, "") }))
    .filter(({ text }) => text.trim());
  // Should the two readings differ in how much text they find, the second has missed some way of drawing it.
  const [found, expected] = [inkLength(drawn.map(({ text }) => text)), inkLength(items.map(({ str }) => str))];
  if (Math.abs(found - expected) > expected * 0.02) return items;
  const glyphs = withoutOverprints(drawn);
  const hasLigatures = glyphs.some(({ text }) => text.length > 1 && RIGHT_TO_LEFT_LETTER.test(text));
  return hasLigatures || glyphs.length < drawn.length ? joinGlyphs(glyphs) : items;
}
