/** Follows RTF's tokens. Each group inherits the state of the one around it, and may send its text elsewhere. */
import { comment, joinBlocks, note, type TextBlock } from "../blocks.ts";
import { checkBlocks, checkNesting, textMeter } from "../limits.ts";
import { codePageOf, decodeBytes } from "./code-pages.ts";
import { type ParagraphFormat, Story } from "./story.ts";
import type { Token } from "./tokens.ts";

interface Group {
  destination: "text" | "label" | "author" | "fonts" | "styles" | "nowhere";
  story: Story;
  format: ParagraphFormat;
  font?: number;
  style?: number;
  isHidden?: boolean;
  /** How many characters follow each `\u`, for readers that do not know it. */
  fallbackLength: number;
  /** Set on the group that began its story. */
  finish?: (content: TextBlock[]) => TextBlock[];
}

const CHARACTERS = new Map(
  Object.entries({
    line: "\n",
    tab: " ",
    emspace: " ",
    enspace: " ",
    qmspace: " ",
    "~": " ",
    _: "-",
    emdash: "—",
    endash: "–",
    bullet: "•",
    lquote: "‘",
    rquote: "’",
    ldblquote: "“",
    rdblquote: "”",
  }),
);
/** Groups that hold no text of the document, though not every writer marks them with `\*`. */
const UNREAD =
  /^(?:colortbl|info|pict|objdata|fldinst|list(?:override)?table|revtbl|(?:header|footer)[lrf]?|a?ftn(?:sepc?|cn)|nonesttables|shprslt|sp|pn|pntxt[ab]|xe|tc|txe|NeXTGraphic)$/;
/** Groups that do hold text, though they are marked so. */
const READ = /^(?:footnote|annotation|atnauthor|shpinst|shpgrp|shptxt|do|dptxbxtext|listtext|pntext|moMath(?:Para)?)$/;

export class Interpreter {
  private group: Group = { destination: "text", story: new Story(), format: {}, fallbackLength: 1 };
  private readonly outer: Group[] = [];
  private readonly fontPages = new Map<number | undefined, number | undefined>();
  private readonly headingStyles = new Map<number | undefined, number>();
  private readonly meter = textMeter();
  private codePage = 1252;
  private defaultFont: number | undefined;
  /** Kept until they end, since two of them may be one character. */
  private bytes = "";
  private toSkip = 0;
  private isOptional = false;
  private author = "";
  private notes = 0;
  private paragraphs = 0;

  /** Whether the brace that opened the document has been closed. */
  isClosed = false;

  take(token: Token): void {
    if (token.kind === "bytes") {
      if (this.group.destination !== "nowhere") this.bytes += token.bytes.slice(this.toSkip);
      this.toSkip = Math.max(0, this.toSkip - token.bytes.length);
      return;
    }
    this.flush();
    this.toSkip = 0;
    if (token.kind === "text") this.write(token.text);
    else if (token.kind === "word") this.obey(token.name, token.value);
    else if (token.kind === "close") this.close();
    else {
      checkNesting(this.outer.push(this.group));
      this.group = { ...this.group, finish: undefined };
    }
  }

  end(): TextBlock[] {
    this.flush();
    while (this.outer.length > 1) this.close();
    return this.group.story.end(this.group.format);
  }

  private flush(): void {
    if (!this.bytes) return;
    this.write(decodeBytes(this.bytes, this.fontPages.get(this.group.font ?? this.defaultFont) ?? this.codePage));
    this.bytes = "";
  }

  private write(text: string): void {
    const { destination, story, isHidden, style } = this.group;
    this.meter(text.length);
    if (destination === "text" && !isHidden) story.text += text;
    else if (destination === "label") story.label += text;
    else if (destination === "author") this.author += text;
    else if (destination === "styles") {
      const [isHeading, level = 1] = /^\s*(?:heading ([1-9])|title)[;,]/i.exec(text) ?? [];
      if (isHeading && style) this.headingStyles.set(style, Number(level));
    }
  }

  private close(): void {
    const { story, format, finish } = this.group;
    // The outermost group stays, for its last paragraph and for text after a brace too many.
    this.isClosed ||= this.outer.length === 1;
    if (this.outer.length > 1) this.group = this.outer.pop() ?? this.group;
    if (finish && story !== this.group.story) this.group.story.hanging.push(finish(story.end(format)));
  }

  private beginStory(finish: Group["finish"]): void {
    this.group = { ...this.group, destination: "text", story: new Story(), format: {}, finish };
  }

  private obey(name: string, value: number | undefined): void {
    const { group } = this;
    if (UNREAD.test(name) || (this.isOptional && !READ.test(name))) group.destination = "nowhere";
    this.isOptional = name === "*";
    if (group.destination === "nowhere") return;
    const character = CHARACTERS.get(name);
    if (character) this.write(character);
    else if (!this.setCharacters(name, value) && group.destination === "text") this.structure(name, value);
  }

  private setCharacters(name: string, value: number | undefined): boolean {
    const { group } = this;
    if (name === "u") {
      this.write(String.fromCharCode(value ?? 0));
      this.toSkip = group.fallbackLength;
    } else if (name === "uc") group.fallbackLength = Math.max(0, value ?? 1);
    else if (name === "ansicpg") this.codePage = value || this.codePage;
    else if (name === "mac") this.codePage = 10000;
    else if (name === "deff") this.defaultFont = value;
    else if (name === "f") group.font = value;
    else if (name === "fcharset") this.fontPages.set(group.font, codePageOf(value ?? 0));
    else if (name === "cpg") this.fontPages.set(group.font, value);
    else if (name === "v" || name === "deleted") group.isHidden = value !== 0;
    else if (name === "plain") [group.isHidden, group.font] = [false, undefined];
    else if (name === "s" && group.destination === "styles") group.style = value;
    else return false;
    return true;
  }

  private structure(name: string, value = 0): void {
    const { group } = this;
    const { story, format } = group;
    if (["par", "sect", "page", "nestcell", "cell"].includes(name)) {
      checkBlocks(++this.paragraphs);
      if (name === "cell") story.endCell(format);
      else story.endParagraph(format);
    } else if (name === "row") story.endRow();
    else if (name === "pard") group.format = {};
    else if (name === "intbl") group.format = { ...format, inTable: true };
    else if (name === "ilvl") group.format = { ...format, depth: Math.max(0, value) };
    else if (name === "s") group.format = { ...format, heading: this.headingStyles.get(value) };
    else if (name === "outlinelevel" && value >= 0 && value < 9) group.format = { ...format, heading: value + 1 };
    else if (name === "fonttbl") group.destination = "fonts";
    else if (name === "stylesheet") group.destination = "styles";
    else if (name === "listtext" || name === "pntext") [group.destination, story.label] = ["label", ""];
    else if (name === "atnauthor") [group.destination, this.author] = ["author", ""];
    else if (name === "shptxt" || name === "dptxbxtext") this.beginStory((content) => content);
    else if (name === "annotation") this.beginStory((content) => comment(joinBlocks(content), this.author));
    else if (name === "footnote") {
      const mark = `[^${++this.notes}]`;
      this.write(mark);
      this.beginStory((content) => note(mark, content));
    }
  }
}
