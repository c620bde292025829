/** HTML: a page becomes the Markdown of its article, while a template or an app's shell stays code. */
import { cutMarkdown } from "../chunk/markdown.ts";
import { cutPlainText } from "../chunk/sections.ts";
import { articleMarkdown } from "./html/article.ts";
import { parseBody } from "./html/dom.ts";
import type { Document } from "./types.ts";

const TEMPLATE_FOLDER = /(?:^|\/)_?(?:templates?|views|partials|layouts|includes)\/|\.(?:component|tmpl|tpl)\.html?$/i;
const TEMPLATE_SYNTAX =
  /\{%|\{\{|<%|<\?(?:php|=)|\s(?:th:\w+|\*ng[A-Z]\w+|ng-(?:if|repeat|model)|v-(?:if|for|model))=/g;
/** A page that only mentions template syntax has at least this many characters of text for each mention. */
const TEXT_PER_MENTION = 2000;
const MOST_SHELL_TEXT = 300;

export async function htmlToMarkdown(html: string): Promise<string> {
  return articleMarkdown(parseBody(html));
}

/** Outside code samples, scripts and styles, where braces mean something else. */
function countTemplateMarks(html: string): number {
  const body = parseBody(html);
  for (const element of body.querySelectorAll("pre, code, script, style, textarea, annotation, .math"))
    element.remove();
  const marks = String(body).match(TEMPLATE_SYNTAX)?.length ?? 0;
  // The parser does not keep these as they were written, and a page that quoted them would have escaped them.
  return marks + (html.match(/<%[=\s@-]|<\?(?:php|=)/g)?.length ?? 0);
}

function isTemplate(html: string, text: string, path: string): boolean {
  const marks = html.search(TEMPLATE_SYNTAX) < 0 ? 0 : countTemplateMarks(html);
  if (marks * TEXT_PER_MENTION > text.length) return true;
  return TEMPLATE_FOLDER.test(path) && (marks > 0 || !/<body\b/i.test(html));
}

/** A page that is there to run its scripts. */
function isShell(html: string, text: string): boolean {
  if (text.length > MOST_SHELL_TEXT || /<(?:article|main)\b/i.test(html)) return !text;
  const scripts = parseBody(html).querySelectorAll("script");
  const scriptLength = scripts.reduce((sum, script) => sum + script.textContent.length, 0);
  return !text || scriptLength > text.length * 3 || (scripts.length > 0 && !/<p[\s>]/i.test(html));
}

export async function readHtml(html: string, path: string): Promise<Document> {
  const text = await htmlToMarkdown(html);
  if (isTemplate(html, text, path) || isShell(html, text)) {
    return { type: "code", language: "html", text: html, spans: cutPlainText(html), metadata: {} };
  }
  return { type: "html", language: null, text, spans: cutMarkdown(text), metadata: {} };
}
