/** The markup of Vue, Svelte and Astro files: which parts of it are code, and which names it declares. */
import { perSource, type Source } from "../source.ts";

/** What each character outside the scripts belongs to. */
export const MARKUP = { text: 0, code: 1, comment: 2, tag: 3, closingTag: 4 };

const COMMENT = /<!--[\s\S]*?(?:-->|$)/g;
const STYLE = /<style[\s>][\s\S]*?(?:<\/style|$)/g;
const TAG = /<(\/?)([A-Za-z][\w.-]*)/g;
const VUE_CODE =
  /\{\{([\s\S]{0,4000}?)\}\}|\s(?:v-|[:@#])[^\s=<>]*=(?:"([^"]*)"|'([^']*)')|\bv-bind\(([^()]*)\)|\s:([\w-]+)(?=[\s/>])/dg;
/** `use:tooltip`, `transition:fade`, `bind:value` */
const SVELTE_DIRECTIVE =
  /\s(?:use|transition|in|out|animate|bind|class|style):([\w.]+)(?![\w-]*=)|\s(?:use|transition|in|out|animate):([\w.]+)/dg;
const DECLARING =
  /\bv-for="([^"]*?) (?:in|of) |\s(?:v-slot[^\s=]*|#[^\s=]+)="([^"]*)"|\{#each\b[^}]*? as (.*)|\{(?::then|:catch|@const|#snippet) ([^=\n]*)|\blet:(\w+)|(\([^()]{0,200}\)|\b\w{1,80}) *=>/g;

function markBraces(markup: string, kinds: Uint8Array): void {
  const open: number[] = [];
  for (const { 0: brace, index } of markup.matchAll(/[{}]/g)) {
    if (brace === "{") open.push(index);
    else {
      const start = open.pop();
      if (start !== undefined && open.length === 0) kinds.fill(MARKUP.code, start, index);
    }
  }
  // After a stray brace, too much is taken for code rather than too little.
  if (open.length > 0) kinds.fill(MARKUP.code, open[0]);
}

function withoutScripts({ text, parsed }: Source): string {
  return text.replace(/\S+/g, (run, at: number) => (parsed.startsWith(run, at) ? " ".repeat(run.length) : run));
}

export const markupOf = perSource((source) => {
  const markup = withoutScripts(source);
  const kinds = new Uint8Array(markup.length);
  const isVue = source.language === "vue";
  if (!isVue)
    markBraces(
      markup.replace(STYLE, (style) => " ".repeat(style.length)),
      kinds,
    );
  for (const { indices } of markup.matchAll(isVue ? VUE_CODE : SVELTE_DIRECTIVE)) {
    const range = indices?.slice(1).find(Boolean);
    if (range) kinds.fill(MARKUP.code, ...range);
  }
  for (const { 0: tag, 1: slash, 2: name = "", index } of markup.matchAll(TAG)) {
    // A lower-case word is an element of HTML's own.
    if (slash || /[A-Z.-]/.test(name)) kinds.fill(slash ? MARKUP.closingTag : MARKUP.tag, index, index + tag.length);
  }
  for (const { 0: comment, index } of markup.matchAll(COMMENT))
    kinds.fill(MARKUP.comment, index, index + comment.length);
  const declarations = [...markup.matchAll(DECLARING)].map((match) => match.slice(1).join(" "));
  return { kinds, declared: new Set(declarations.join(" ").match(/[\p{L}\p{N}_$]+/gu)) };
});
