/** The part of a page that is worth reading. */
import { Readability } from "@mozilla/readability";
import { type DomElement, parseBody } from "./dom.ts";
import { toMarkdown } from "./to-markdown.ts";

const NEVER_CONTENT = `script, style, noscript, template, svg, canvas, iframe, object, select, dialog, title, nav,
  [role=navigation], [role=search], [role=banner], [role=contentinfo], [role=dialog], [hidden]:not([role=tabpanel]),
  [aria-hidden=true], [style*="display:none"], [style*="display: none"], .headerlink, .mw-editsection, .skip-link`;
/** Older pages mark their navigation only by a class or an id. */
const NAVIGATION_NAME = /\b(?:nav(?:bar|igation|header|footer)?|menu|sidebar|breadcrumbs?|footer|toc)\b/i;
const PERMALINK = /^[\s#¶§🔗\u200b]*$/u;
/** Readability's time grows faster than the page, so larger or deeper pages are taken whole. */
const MOST_ELEMENTS = 20_000;
const MOST_DEPTH = 60;
/** Losing content is worse than keeping clutter: an article may leave out this share of the text outside links. */
const MOST_LOST = 0.15;
/** Or this many characters, which banners and teasers come to, if it still holds half. */
const CLUTTER_LENGTH = 800;
/** Anything shorter under a title is a byline or a slogan. */
const LEAST_OPENING = 80;

function lengthOf(element: DomElement): number {
  return element.textContent.replace(/\s+/g, "").length;
}

function proseLength(element: DomElement): number {
  return element.querySelectorAll("a").reduce((left, link) => left - lengthOf(link), lengthOf(element));
}

function isShallow(body: DomElement): boolean {
  let level = [body];
  for (let depth = 0; depth < MOST_DEPTH; depth++) level = level.flatMap((element) => [...element.children]);
  return level.length === 0;
}

function removeFurniture(body: DomElement): void {
  for (const element of body.querySelectorAll(NEVER_CONTENT)) element.remove();
  for (const link of body.querySelectorAll('a[href^="#"]')) if (PERMALINK.test(link.textContent)) link.remove();
  for (const element of body.querySelectorAll("header, footer, aside")) {
    const isOwn = element.closest("article, main, section, [role=main]") || element.querySelector("h1");
    if (!isOwn) element.remove();
  }
  for (const element of isShallow(body) ? body.querySelectorAll("div, ul, table, td") : []) {
    const isNamed = NAVIGATION_NAME.test(`${element.getAttribute("class")} ${element.getAttribute("id")}`);
    if (isNamed && !element.querySelector("h1, article, main") && proseLength(element) < lengthOf(element) / 2)
      element.remove();
  }
}

/** Readability takes its document apart, so it gets one of its own. */
function readable(body: DomElement): DomElement | undefined {
  const options = { keepClasses: true, disableJSONLD: true };
  const content = new Readability(parseBody(String(body)).ownerDocument, options).parse()?.content;
  return content ? parseBody(content) : undefined;
}

/** Readability turns every h1 into an h2. */
function restoreLevels(article: DomElement, body: DomElement): void {
  const tops = new Set(body.querySelectorAll("h1").map((heading) => heading.textContent.trim()));
  for (const heading of article.querySelectorAll("h2")) {
    if (!tops.has(heading.textContent.trim())) continue;
    const top = article.ownerDocument.createElement("h1");
    top.textContent = toMarkdown(heading);
    heading.after(top);
    heading.remove();
  }
}

/** Readability picks one container, and the paragraph under the title may stand before it. */
function losesOpening(article: DomElement, body: DomElement): boolean {
  const opening = body.querySelector("h1 + p");
  const squeezed = (element: DomElement) => element.textContent.replace(/\s+/g, "");
  return !!opening && lengthOf(opening) > LEAST_OPENING && !squeezed(article).includes(squeezed(opening));
}

function findContent(body: DomElement): DomElement {
  const length = proseLength(body);
  const mostLost = Math.max(length * MOST_LOST, Math.min(CLUTTER_LENGTH, length / 2));
  // What the author marked as the content is surer than any guess.
  const [marked, another] = body.querySelectorAll("article");
  if (marked && !another && length - proseLength(marked) <= mostLost) return marked;
  const [main, secondMain] = body.querySelectorAll("main, [role=main]");
  if (main && !secondMain && proseLength(main) > length * MOST_LOST) return main;
  const article = isShallow(body) && body.querySelectorAll("*").length <= MOST_ELEMENTS ? readable(body) : undefined;
  if (!article || length - proseLength(article) > mostLost) return body;
  const loses = (selector: string) =>
    article.querySelectorAll(selector).length < body.querySelectorAll(selector).length;
  if (loses("pre") || loses("th") || losesOpening(article, body)) return body;
  restoreLevels(article, body);
  return article;
}

/** The page's article under its title, or its whole body if no article stands out. `body` is changed. */
export function articleMarkdown(body: DomElement): string {
  const pageTitle = body.querySelectorAll("title").find((title) => !title.closest("svg"));
  removeFurniture(body);
  const titled = body.querySelector("h1") ?? pageTitle;
  const title = titled && toMarkdown(titled).replace(/\s+/g, " ").trim();
  const content = findContent(body);
  const text = toMarkdown(content);
  return title && text && !content.querySelector("h1") ? `# ${title}\n\n${text}` : text;
}
