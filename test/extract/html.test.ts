import { expect, test } from "bun:test";
import { htmlToMarkdown } from "../../src/extract/html.ts";
import { read } from "../support/documents.ts";

const PROSE = "The scheduler retries each failed job, after a delay that doubles with every attempt. ".repeat(5);
const CONTENT = `<h1>Guide</h1><p>${PROSE}</p><h2>Retries<a href="#retries">¶</a></h2><p>${PROSE}</p>`;
const FURNITURE = `<nav>junk</nav><script>junk()</script><style>.junk{}</style><footer>junk</footer>
  <div class="menu"><a href="/">junk</a></div><p hidden>junk</p><!-- junk -->
  <noscript>This junk needs JavaScript.</noscript><dialog><p>We use cookies for junk.</p></dialog>
  <div class="consent"><h2>Junk</h2>We use cookies for junk. <button>OK</button></div>`;

test.each([
  ["marked as such", `<div>junk</div><main>${CONTENT}</main>`],
  ["not marked", `<div class="sidebar">Subscribe to junk</div><div class="post">${CONTENT}</div>`],
])("the article, %s, is kept without what surrounds it", async (_name, body) => {
  const page = `<!doctype html><html><head><title>Site</title></head><body>${FURNITURE}${body}</body></html>`;
  const { type, text, paths } = await read("a.HTML", page);
  expect([type, paths]).toEqual(["html", ["Guide", "Guide > Retries"]]);
  expect(text).not.toContain("junk");
});

test("the paragraph under the title is never lost", async () => {
  const opening =
    "Read this first, since it says what all of the following is for and who should take the time to go on.";
  const html = `<div><div><h1>Guide</h1><p>${opening}</p></div></div><div><div class="post">${`<p>${PROSE}</p>`.repeat(9)}</div></div>`;
  expect(await htmlToMarkdown(html)).toContain(opening);
});

const LONG = `<p>${PROSE}</p>`.repeat(9);

test.each([
  ["a short article beside a long one", `<article>${LONG}</article><article><p>Added numbat.</p></article>`],
  ["a summary before the article", `<h1>Report</h1><p>numbat is down</p><article>${LONG}</article>`],
  ["a note after the main part", `<main>${LONG}</main><div>Correction: it was a numbat</div>`],
  ["a header that sums up", `<header><p>About the numbat</p></header><main>${LONG}</main>`],
  ["an aside that says something", `<aside>The numbat API is deprecated.</aside><div>${LONG}</div>`],
  ["a part that searching reveals", `<main>${LONG}<div hidden="until-found">numbat</div></main>`],
  ["a closed panel", `<main>${LONG}<div id="faq-1" aria-hidden="true" style="display: none">numbat</div></main>`],
  ["an answer behind a button", `<main>${LONG}<button>Show</button><div hidden>numbat</div></main>`],
  ["closed details", `<main>${LONG}<details><summary>More</summary>numbat</details></main>`],
  [
    "a table of members",
    `<div>${LONG}</div><table class="memberdecls"><tr><td><a href="#a">numbat</a></td></tr></table>`,
  ],
  ["a section on cookies", `<div class="cookies">${LONG}<p>We use cookies for the numbat.</p></div>`],
  ["a short section on cookies", `${LONG}<div id="cookies"><h2>Cookies</h2><p>It uses cookies: numbat.</p></div>`],
  ["a short statement before the main part", `<div>numbat is down</div><main>${LONG}</main>`],
  ["a short aside", `<article>${LONG}</article><aside>The numbat caveat</aside>`],
  ["a footnote in the footer", `<main>${LONG}</main><footer>1. The numbat figure excludes returns.</footer>`],
  ["a dialog that explains", `${LONG}<dialog><p>Deleting a numbat cannot be undone.</p></dialog>`],
  ["a figure for those without scripts", `${LONG}<noscript><p>One numbat in 2020</p></noscript>`],
  ["what stands in for an object", `${LONG}<object data="a.pdf"><p>The numbat report</p></object>`],
  ["a component's shadow tree", `${LONG}<x-a><template shadowrootmode="open"><p>numbat</p></template></x-a>`],
  ["a label in a drawing", `${LONG}<svg><text>one</text><text>numbat</text></svg>`],
  ["what follows an XHTML script", `<script src="a.js"/>${LONG}<p>numbat</p>`],
])("%s is kept", async (_name, body) => {
  expect(await htmlToMarkdown(`${FURNITURE}${body}`)).toMatch(/^(?!.*junk).*\bnumbat\b/s);
});

test("a reference page is a page, however little it says beside its scripts", async () => {
  const html = `<meta name="generator" content="Doxygen 1.9.4"/><script src="a.js"></script><div class="line">grid = {{0}};</div>`;
  expect(await read("a.html", html)).toMatchObject({ type: "html", text: "grid = {{0}};\n" });
});

test("a page that is no article is kept whole, under its title", async () => {
  const html = '<title>Index</title><ul><li><a href="a">First</a><li><a href="b">Second</a></ul><p>Short';
  expect(await htmlToMarkdown(html)).toBe("# Index\n\n- First\n- Second\n\nShort\n");
});

test.each([
  ["<p>Call <code>load_config</code> &amp; <b>wait</b>_here<br>twice</p>", "Call `load_config` & wait_here\ntwice"],
  ['<pre><code class="language-py">if a &lt; b:\n  # ```\n</code></pre>', "````py\nif a < b:\n  # ```\n````"],
  ['<ol start="3"><li>a<ul><li>b</li></ul></li></ol>', "3. a\n   - b"],
  ["<blockquote><p>a</p></blockquote><p># b <img alt=chart src=x></p>", "> a\n\n\\# b chart"],
  [
    "<table><tr><th>A<th colspan=2>B<tr><td rowspan=2>1<td>2<td>3<tr><td>4<td>5</table>",
    "| A | B |  |\n|---|---|---|\n| 1 | 2 | 3 |\n|  | 4 | 5 |",
  ],
  ["<table><tr><td><h1>Layout</h1></td><td>text</td></tr></table>", "# Layout\n\ntext"],
])("%p", async (html, markdown) => {
  expect(await htmlToMarkdown(`<main>${html}</main>`)).toBe(`${markdown}\n`);
});

test.each([
  ["page.html", '{% extends "base.html" %}<h1>{{ title }}</h1>'],
  ["page.html", "<body><p>Hello <%= name %></p></body>"],
  ["page.html", '<p *ngIf="user">Hello</p>'],
  ["app/templates/row.html", "<p>Hello</p>"],
  ["index.html", '<title>App</title><div id="root"></div><script src="main.js"></script>'],
])("%s with %p stays code", async (path, html) => {
  expect(await read(path, html)).toMatchObject({ type: "code", language: "html", text: html });
});

test("a page that shows template syntax is still a page", async () => {
  expect((await read("a.html", "<h1>Jinja</h1><p>Write:</p><pre>{% if a %}{{ a }}</pre>")).type).toBe("html");
});

test("nesting of any depth keeps its text", async () => {
  expect(await htmlToMarkdown(`${"<div>".repeat(20_000)}deep`)).toBe("deep\n");
});
