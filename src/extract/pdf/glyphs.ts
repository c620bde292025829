/** Where each glyph of a page is drawn, found by following the page's drawing operators. */
import { getResolvedPDFJS } from "unpdf";
import { z } from "zod";
import type { PdfPage } from "./pdf-js.ts";

type Matrix = [number, number, number, number, number, number];

export interface Glyph {
  /** More than one character, for a ligature. */
  text: string;
  font: string;
  /** From the glyph's em square to the page. */
  transform: Matrix;
  /** In ems. */
  advance: number;
}

const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
const Shown = z.array(
  z.union([z.number(), z.object({ unicode: z.string(), width: z.number(), isSpace: z.boolean() })]),
);
const FontSetting = z.tuple([z.string(), z.number()]);
const Font = z.object({ fontMatrix: z.array(z.number()) });

function times([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix {
  return [a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + l];
}

function moved(matrix: Matrix, x: number, y: number): Matrix {
  return times([1, 0, 0, 1, x, y], matrix);
}

function matrixOf(values: unknown): Matrix {
  const numbers = Array.isArray(values) || values instanceof Float32Array ? Array.from(values, Number) : [];
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = numbers;
  return [a, b, c, d, e, f];
}

export async function loadGlyphs(page: PdfPage): Promise<Glyph[]> {
  const { OPS, AnnotationMode } = await getResolvedPDFJS();
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  const glyphs: Glyph[] = [];
  let state = { page: IDENTITY, font: "", unit: 0.001, size: 0, letters: 0, words: 0, scale: 1, leading: 0, rise: 0 };
  const saved: (typeof state)[] = [];
  let [line, pen] = [IDENTITY, IDENTITY];

  function startLine(at: Matrix): void {
    [line, pen] = [at, at];
  }

  async function setFont(setting: unknown): Promise<void> {
    const [font, size] = FontSetting.parse(setting);
    const loaded = await new Promise((resolve) => page.commonObjs.get(font, resolve));
    state = { ...state, font, size, unit: Font.safeParse(loaded).data?.fontMatrix[0] ?? 0.001 };
  }

  function show(shown: unknown): void {
    const { font, unit, size, letters, words, scale, rise } = state;
    for (const glyph of Shown.parse(shown)) {
      if (typeof glyph === "number") pen = moved(pen, (-glyph / 1000) * size * scale, 0);
      else {
        const advance = glyph.width * unit;
        const transform = times(times([size * scale, 0, 0, size, 0, rise], pen), state.page);
        glyphs.push({ text: glyph.unicode, font, transform, advance });
        pen = moved(pen, (advance * size + letters + (glyph.isSpace ? words : 0)) * scale, 0);
      }
    }
  }

  for (const [index, operator] of fnArray.entries()) {
    const values: unknown[] = argsArray[index] ?? [];
    const [first, second] = values;
    const [x, y] = [typeof first === "number" ? first : 0, typeof second === "number" ? second : 0];
    if (operator === OPS.save || operator === OPS.paintFormXObjectBegin) saved.push(state);
    if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) state = saved.pop() ?? state;
    else if (operator === OPS.transform) state = { ...state, page: times(matrixOf(values), state.page) };
    else if (operator === OPS.paintFormXObjectBegin) state = { ...state, page: times(matrixOf(first), state.page) };
    else if (operator === OPS.setFont) await setFont(values);
    else if (operator === OPS.setCharSpacing) state = { ...state, letters: x };
    else if (operator === OPS.setWordSpacing) state = { ...state, words: x };
    else if (operator === OPS.setHScale) state = { ...state, scale: x / 100 };
    else if (operator === OPS.setLeading) state = { ...state, leading: x };
    else if (operator === OPS.setTextRise) state = { ...state, rise: x };
    else if (operator === OPS.beginText) startLine(IDENTITY);
    else if (operator === OPS.setTextMatrix) startLine(matrixOf(first));
    else if (operator === OPS.nextLine) startLine(moved(line, 0, -state.leading));
    else if (operator === OPS.showText) show(first);
    else if (operator === OPS.moveText || operator === OPS.setLeadingMoveText) {
      if (operator === OPS.setLeadingMoveText) state = { ...state, leading: -y };
      startLine(moved(line, x, y));
    }
  }
  return glyphs;
}
