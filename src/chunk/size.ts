/** The most a chunk should hold, in estimated tokens: with its context it about fills the default model's input. */
export const CHUNK_TOKENS = 250;

/** From here up, scripts (CJK, emoji) take about a token for each character. */
const FIRST_DENSE_UNIT = 0x2e80;
const DENSE = /[\u2e80-\uffff]/;

function quarterTokens(unit: number): number {
  return unit < FIRST_DENSE_UNIT ? 1 : 4;
}

/** A model-neutral token count: four characters to a token, or one in dense scripts. */
export function estimateTokens(text: string, start = 0, end = text.length): number {
  if (!DENSE.test(text.slice(start, end))) return Math.ceil(Math.max(0, end - start) / 4);
  let quarters = 0;
  for (let i = start; i < end; i++) quarters += quarterTokens(text.charCodeAt(i));
  return Math.ceil(quarters / 4);
}

/** The furthest offset, up to `end`, such that the text from `start` to it fits in `tokens`. Never inside a code point. */
export function reach(text: string, start: number, end: number, tokens: number): number {
  let offset = start;
  for (let left = tokens * 4; offset < end; offset++) {
    left -= quarterTokens(text.charCodeAt(offset));
    if (left < 0) break;
  }
  const splitsPair = offset > start && (text.codePointAt(offset - 1) ?? 0) > 0xffff;
  return splitsPair ? offset - 1 : offset;
}
