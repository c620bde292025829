import { oneLine, paragraph, type TextBlock, table } from "../blocks.ts";

export interface ParagraphFormat {
  heading?: number;
  depth?: number;
  inTable?: boolean;
}

/** Gathers one flow of text into blocks: the body, a footnote or a text box. RTF marks only where things end. */
export class Story {
  /** Of the paragraph so far. */
  text = "";
  /** The bullet or number that was written out before it, if it is a list item. */
  label: string | undefined;
  /** What follows it. */
  hanging: TextBlock[][] = [];
  private readonly blocks: TextBlock[][] = [];
  private cell: TextBlock[][] = [];
  private row: TextBlock[][] = [];
  private rows: TextBlock[][][] = [];

  endParagraph({ heading, depth, inTable }: ParagraphFormat): void {
    const shown = oneLine(this.label ?? "");
    // Bullets are letters in a font of symbols, or an "o".
    const label = /\d|[A-Za-zА-я][.)]|\p{sc=Han}/u.test(shown) ? shown : "";
    const role = { heading, label, depth: this.label === undefined ? undefined : (depth ?? 0) };
    const blocks = [...paragraph(this.text, role), ...this.hanging.flat()];
    [this.text, this.label, this.hanging] = ["", undefined, []];
    if (!inTable) this.endTable();
    if (blocks.length > 0) (inTable ? this.cell : this.blocks).push(blocks);
  }

  endCell(format: ParagraphFormat): void {
    this.endParagraph({ ...format, inTable: true });
    this.row.push(this.cell.flat());
    this.cell = [];
  }

  endRow(): void {
    if (this.cell.length > 0) this.row.push(this.cell.flat());
    if (this.row.length > 0) this.rows.push(this.row);
    [this.cell, this.row] = [[], []];
  }

  private endTable(): void {
    this.endRow();
    if (this.rows.length > 0) this.blocks.push(table(this.rows));
    this.rows = [];
  }

  end(format: ParagraphFormat): TextBlock[] {
    this.endParagraph({ ...format, inTable: false });
    return this.blocks.flat();
  }
}
