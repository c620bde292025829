/**
 * A page without its navigation and boilerplate. Nothing picks "the article": such guesses lose summaries, short
 * entries and reference pages. Text goes only where something shows that it is not content.
 */
import { type DomElement, TEXT_NODE } from "./dom.ts";
import { toMarkdown } from "./to-markdown.ts";

const NEVER_CONTENT = `script, style, template:not([shadowrootmode]), canvas, iframe, select, title, nav, svg desc,
  svg metadata, [role=navigation], [role=search], .headerlink, .mw-editsection, .skip-link`;
const HIDDEN = '[hidden], [aria-hidden=true], [style*="display:none"], [style*="display: none"]';
/** Older pages mark their navigation only by a class or an id. */
const NAVIGATION_NAME =
  /\b(?:(?:top|sub|side|site|main)?nav(?:bar|igation|header|footer|path|row\d?)?|menu|(?:sphinx)?sidebar|breadcrumbs?|footer|toc|pagination|pager|related|share|social)\b/i;
const CLUTTER_NAME = /\b(?:cookies?|consent|gdpr|newsletter|subscribe|advert(?:isement)?|ads?|promo|sponsored)\b/i;
const CLUTTER_WORDS =
  /©|\(c\) \d{4}|\b(?:copyright|all rights reserved|(?:uses?|accept|all) cookies|subscribe|newsletter|sign (?:in|up)|log ?in|advertisement|sponsored|follow us|privacy policy|(?:generated|powered|built) (?:by|with|on))\b/i;
const PERMALINK = /^[\s#¶§🔗◆\u200b]*$/u;
/** Characters outside links: the least that make a statement, and the most that a banner or a notice comes to. */
const LEAST_STATEMENT = 40;
const MOST_CLUTTER = 600;
const LONGEST_LABEL = 15;
const THREE_WORDS = /\p{L}\S*\s+\p{L}\S*\s+\p{L}|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]{7}/u;
const SENTENCE_END = /[\p{L}\p{N})](?:[.!?](?:\s|$)|。)/u;
/** What stands in for a script or a plug-in, if it only asks for one. */
const ASKS_FOR_SUPPORT = /script|browser|plug-?in|\bJS\b/i;

interface Size {
  all: number;
  /** Outside links and buttons. */
  prose: number;
  /** It is, or holds, the page's title or what the author marked as content. */
  hasContent: boolean;
}

/** In one pass, from the innermost elements outwards. */
function measure(body: DomElement): (element: DomElement) => Size {
  const sizes = new Map<DomElement, Size>();
  const sizeOf = (element: DomElement) => sizes.get(element) ?? { all: 0, prose: 0, hasContent: false };
  for (const element of [body, ...body.querySelectorAll("*")].reverse()) {
    const own = element.childNodes.reduce(
      (sum, node) => sum + (node.nodeType === TEXT_NODE ? node.textContent.replace(/\s+/g, "").length : 0),
      0,
    );
    const inner = element.children.map(sizeOf);
    const isLink = element.localName === "button" || (element.localName === "a" && !!element.getAttribute("href"));
    sizes.set(element, {
      all: inner.reduce((sum, size) => sum + size.all, own),
      prose: isLink ? 0 : inner.reduce((sum, size) => sum + size.prose, own),
      hasContent: isMain(element) || element.localName === "h1" || inner.some((size) => size.hasContent),
    });
  }
  return sizeOf;
}

function isMain(element: DomElement): boolean {
  return element.localName === "main" || element.localName === "article" || element.getAttribute("role") === "main";
}

function nameOf(element: DomElement): string {
  return `${element.getAttribute("class") ?? ""} ${element.getAttribute("id") ?? ""}`.replaceAll("_", "-").trim();
}

/** A hidden element that a click would show: a closed tab, an answer, the rest of a text. */
function isCollapsed(element: DomElement): boolean {
  if (element.getAttribute("hidden") === "until-found" || element.getAttribute("role") === "tabpanel") return true;
  if (/\b(?:tooltip|popup|modal|icon|spinner|loading|katex-html|ttc)\b/i.test(nameOf(element))) return false;
  if (element.querySelector("p, pre, li, table, h2, h3, h4")) return true;
  // Without a name, only its place after a switch lets a script find it.
  const isReachable =
    nameOf(element) || /^(?:button|a|label|h[2-6])$/.test(element.previousElementSibling?.localName ?? "");
  const isInline = /^(?:span|i|a|svg|img|button)$/.test(element.localName);
  return !!isReachable && !(isInline && element.getAttribute("aria-hidden") === "true");
}

/** Whether a header, a footer or an aside has something of its own to say. */
function says(element: DomElement, { prose }: Size): boolean {
  if (prose > MOST_CLUTTER || /note/i.test(nameOf(element))) return true;
  const text = toMarkdown(element);
  if (CLUTTER_WORDS.test(text)) return false;
  const isFooter = element.localName === "footer" || element.getAttribute("role") === "contentinfo";
  if (isFooter) return prose >= LEAST_STATEMENT * 3 || (THREE_WORDS.test(text) && SENTENCE_END.test(text));
  if (element.localName === "aside" && THREE_WORDS.test(text)) return true;
  return prose >= LEAST_STATEMENT || SENTENCE_END.test(text) || !!element.querySelector("h2, h3, p");
}

/** `within` is what the element lies in: marked content, a page that has some elsewhere, or a page that marks none. */
function isBoilerplate(element: DomElement, size: Size, within: "content" | "margin" | "page"): boolean {
  const tag = element.localName;
  const isBanner = tag === "dialog" || /^(?:banner|contentinfo|dialog)$/.test(element.getAttribute("role") ?? "");
  const isFrame = isBanner || (/^(?:header|footer|aside)$/.test(tag) && within !== "content");
  if (size.hasContent || !(isFrame || /^(?:div|ul|table|td|form|address|noscript|object)$/.test(tag))) return false;
  if (tag === "noscript" || tag === "object")
    return size.prose === 0 || (size.prose <= MOST_CLUTTER && ASKS_FOR_SUPPORT.test(element.textContent));
  const name = nameOf(element);
  const isLinks = size.prose < size.all / 2;
  const isNamed = NAVIGATION_NAME.test(name);
  if (isFrame) return (isLinks && size.prose < MOST_CLUTTER) || !says(element, size);
  if (isNamed && isLinks && size.prose < MOST_CLUTTER) return true;
  if (within === "margin" && size.prose < size.all / 4 && size.prose < LEAST_STATEMENT) return tag !== "td";
  const isSuspect = CLUTTER_NAME.test(name) || (isNamed && within !== "content");
  if (!isSuspect || size.prose > MOST_CLUTTER || !CLUTTER_WORDS.test(element.textContent)) return false;
  // A notice asks for a click. Without one, a heading shows a section that is about cookies or newsletters.
  return isNamed || !element.querySelector("h2, h3") || !!element.querySelector("a, button, input");
}

function removeBoilerplate(body: DomElement): void {
  for (const element of body.querySelectorAll(NEVER_CONTENT)) element.remove();
  for (const element of body.querySelectorAll(HIDDEN)) if (!isCollapsed(element)) element.remove();
  for (const link of body.querySelectorAll('a[href^="#"]')) if (PERMALINK.test(link.textContent)) link.remove();
  const sizeOf = measure(body);
  const unvisited: [DomElement, Parameters<typeof isBoilerplate>[2]][] = [
    [body, body.querySelector("main, [role=main]") ? "margin" : "page"],
  ];
  for (let next = unvisited.pop(); next; next = unvisited.pop()) {
    const [parent, within] = next;
    for (const element of parent.children) {
      const isContent = isMain(element) || (element.localName === "section" && within === "page");
      const size = sizeOf(element);
      // Beside the marked content, a box with a word or two is the site's name or a label.
      const isLabel =
        within === "margin" &&
        sizeOf(parent).hasContent &&
        element.localName === "div" &&
        size.all <= LONGEST_LABEL &&
        !size.hasContent &&
        !THREE_WORDS.test(element.textContent) &&
        !element.querySelector("p, img");
      if (isLabel || isBoilerplate(element, size, within)) element.remove();
      else unvisited.push([element, isContent ? "content" : within]);
    }
  }
}

/** The page's content under its title. `body` is changed. */
export function contentMarkdown(body: DomElement): string {
  const pageTitle = body.querySelectorAll("title").find((title) => !title.closest("svg"));
  removeBoilerplate(body);
  const title = pageTitle && toMarkdown(pageTitle).replace(/\s+/g, " ").trim();
  const text = toMarkdown(body);
  return title && text && !body.querySelector("h1") ? `# ${title}\n\n${text}` : text;
}
