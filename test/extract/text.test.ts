import { expect, test } from "bun:test";
import { read } from "../support/documents.ts";

test.each([
  ["a.log", "\x1b[1;31mtimeout\x1b[0m at \x1b[38;5;208mcheck\x1b(B\x1b[mout\x1b[2K\n"],
  ["a.txt", "\x1b]8;;file:a\x1b\\timeout\x1b]8;;\x07 at c\bch\bheckout\n"],
  ["a.log", "#033[31mtimeout\\u001b[0m at ^[[1mcheckout\n"],
])("terminal codes in %s go: %p", async (name, content) => {
  expect((await read(name, content)).text).toBe("timeout at checkout\n");
});

const IMAGE = "iVBORw0KGgo+/".repeat(6);

test("an inline image goes, and every line keeps its number", async () => {
  const note = `![Plan](data:image/png;base64,${IMAGE}==) one\n\n<img src="data:image/png;base64,${IMAGE}\n${IMAGE}\nAA==">\n\n# Two\ntwo`;
  const { text, chunkWith } = await read("a.md", note);
  expect(text).toStartWith('![Plan](data:image/png;base64,…) one\n\n<img src="data:image/png;base64,…\n\n">');
  expect(chunkWith("# Two").line).toBe(7);
});

test("code, and prose about codes, stay as written", async () => {
  const code = `ICON = "data:image/png;base64,${IMAGE}"\nRED = "\x1b[31m"\n`;
  expect((await read("a.py", code)).text).toBe(code);
  expect((await read("a.md", "Write `\\033[31m`")).text).toBe("Write `\\033[31m`");
});

test("Org headlines give the path, without states and tags", async () => {
  const org =
    "#+TITLE: Notes\n#+TODO: IDEA(i) | DONE\n* Projects\none\n** IDEA [#A] Garden [1/2] :home:\n*bold* two\n#+begin_src c\n * no\n#+end_src\n** TODO Call\n** [[file:a][Shed]]\nthree\n";
  const { chunks, metadata, language } = await read("a.org", org);
  expect(chunks.map(({ headerPath, line }) => [headerPath, line])).toEqual([
    [undefined, 1],
    ["Projects", 3],
    ["Projects > Garden", 5],
    ["Projects > Call", 10],
    ["Projects > Shed", 11],
  ]);
  expect([language, metadata]).toEqual(["org", { title: "Notes", "list:tags": ["home"] }]);
});

test("LaTeX sections give the path, and accented words are found as they read", async () => {
  const tex = String.raw`\chapter*{Intro}\label{a}
one
% \section{No}
\begin{verbatim}
\section{No}
\end{verbatim}
\section[Short]{The \emph{G\"odel}
  method \& more}
By M\"{u}ller and Gau\ss{}.
\paragraph{Cost} Low.
\section{End}
two`;
  const { paths, chunkWith, text } = await read("a.tex", tex);
  const method = "Intro > The Gödel method & more";
  expect(paths).toEqual(["Intro", method, `${method} > Cost`, "Intro > End"]);
  expect([text, chunkWith("By M").context]).toEqual([tex, "Gödel Müller Gauß"]);
});
