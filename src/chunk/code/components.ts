/** Vue, Svelte and Astro files: markup with scripts in it. The scripts are parsed in place, as TypeScript. */
import type { Span } from "../types.ts";
import { blank } from "./rules/directives.ts";

export interface Script extends Pick<Span, "start" | "end"> {
  isJsx: boolean;
}

/** A comment is matched so that a script inside it is passed over. An attribute may hold `>`: `generic="T extends A<B>"`. */
const SCRIPT_OR_COMMENT = /<!--[\s\S]*?(?:-->|$)|(<script(?=[\s>])(?:"[^"]*"|'[^']*'|[^>"'<])*>)/gi;
const FRONT_MATTER = /^(\s*---[ \t]*\r?\n)([\s\S]*?)^---/my;
const NOT_CODE = /\/>$|\btype=["'](?!module|(?:text|application)\/(?:java|type)script)/i;

export function isComponent(language: string): boolean {
  return language === "vue" || language === "svelte" || language === "astro";
}

export function scriptsOf(text: string, language: string): Script[] {
  const scripts: Script[] = [];
  const [, fence = "", code] = (language === "astro" && new RegExp(FRONT_MATTER).exec(text)) || [];
  if (code !== undefined) scripts.push({ start: fence.length, end: fence.length + code.length, isJsx: false });
  const [tags, closing] = [new RegExp(SCRIPT_OR_COMMENT), /<\/script\s*>|$/gi];
  tags.lastIndex = scripts[0]?.end ?? 0;
  for (let match = tags.exec(text); match; match = tags.exec(text)) {
    const tag = match[1];
    if (!tag || NOT_CODE.test(tag)) continue;
    closing.lastIndex = tags.lastIndex;
    const end = closing.exec(text)?.index ?? text.length;
    scripts.push({ start: tags.lastIndex, end, isJsx: /\blang=["']?[jt]sx/.test(tag) });
    tags.lastIndex = end;
  }
  return scripts;
}

/** `text` with all but its scripts turned to spaces, so that offsets and lines stay the file's own. */
export function onlyScripts(text: string, scripts: Script[]): string {
  const pieces = scripts.map(
    ({ start, end }, i) => blank(text.slice(scripts[i - 1]?.end ?? 0, start)) + text.slice(start, end),
  );
  return pieces.join("") + blank(text.slice(scripts.at(-1)?.end ?? 0));
}
