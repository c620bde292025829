import { expect, test } from "bun:test";
import { htmlToMarkdown } from "../../src/extract/html.ts";
import { read } from "../support/documents.ts";

const PROSE = "The scheduler retries each failed job, after a delay that doubles with every attempt. ".repeat(5);
const CONTENT = `<h1>Guide</h1><p>${PROSE}</p><h2>Retries<a href="#retries">¶</a></h2><p>${PROSE}</p>`;
const FURNITURE = `<nav>junk</nav><script>junk()</script><style>.junk{}</style><footer>junk</footer>
  <div class="menu"><a href="/">junk</a></div><p hidden>junk</p><!-- junk -->`;

test.each([
  ["marked as such", `<div>junk</div><main>${CONTENT}</main>`],
  ["found by Readability", `<div class="sidebar">Subscribe to junk</div><div class="post">${CONTENT}</div>`],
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
