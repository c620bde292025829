/** What people really paste: traces, messages, whole bug reports, and their typos. */
import { describe, expect, test } from "bun:test";
import { numbered, project } from "../support/project.ts";

const padding = (comment, lines) => `${comment} -\n`.repeat(lines);
const FILES = {
  "billing/vat.py": `RATES = {"de": 19}\n\n\ndef rate(country):\n    return RATES[country]\n\n\n${padding("#", 2)}\ndef due(net, country):\n    return net * rate(country) / 100\n`,
  "billing/ledger.py":
    'def describe(ledger):\n    """Whether one can open the ledger, or it is locked."""\n    return ledger.state\n\n\ndef attach(name):\n    why = lock_state(name)\n    if why:\n        raise OSError(f"cannot open ledger {name!r}: {why}")\n',
  "net/headers.py": "def parse_headers(raw):\n    return dict(line.split(': ') for line in raw)\n",
  "net/again.py": "def retry(call, backoff):\n    return call()\n",
  "src/cart.ts": `export class Cart {\n  add(item) {\n    this.items.push(item);\n  }\n\n${padding("  //", 23)}\n  total() {\n    return this.items.reduce(sum);\n  }\n}\n`,
  "src/cart.rs": `fn add(item: Item) {\n    ITEMS.push(item);\n}\n\n${padding("//", 24)}\nfn total() -> u32 {\n    ITEMS.first().unwrap().price\n}\n`,
  "java/com/acme/Cart.java": `package com.acme;\nclass Cart {\n  void add(Item item) {\n    items.add(item);\n  }\n\n${padding("  //", 22)}\n  int total() {\n    return items.get(0).price;\n  }\n}\n`,
  "shop/cart.go":
    "package shop\n\nfunc Add(i Item) {\n\titems = append(items, i)\n}\n\nfunc Total() int {\n\treturn items[0].Price\n}\n",
  "lib/cart.rb":
    "class Cart\n  def add(item)\n    @items << item\n  end\n\n  def total\n    @items.first.price\n  end\nend\n",
  "app/Cart.php":
    "<?php\nclass Cart {\n  function add($i) {\n    $this->items[] = $i;\n  }\n\n  function total() {\n    return $this->items[0]->price;\n  }\n}\n",
  "Shop/Cart.cs":
    "class Cart {\n  void Add(Item i) {\n    items.Add(i);\n  }\n\n  int Total() {\n    return items[0].Price;\n  }\n}\n",
  "c/cart.c": "void add(int item) {\n  items[count++] = item;\n}\n\nint total(void) {\n  return price(items);\n}\n",
  "tests/test_vat.py":
    "def test_due():\n    # A rate for an unknown country should be a clear error, not a KeyError.\n    assert due(100, 'de') == 19\n",
  "docs/tax.md": "# Tax\n\nThe VAT that is due is the net price times the rate of the country.\n",
  "notes/one.md": "The driver is written in C.\n",
  "notes/two.md": "The desktop client is written in C#.\n",
  "notes/three.md": "The engine is written in C++.\n",
  "notes/each.md": "There is a pool for each connection.\n",
  "notes/shared.md": "Requests share the connection pool.\n",
  ".github/ISSUE_TEMPLATE/bug.md":
    "### Describe the bug\nA clear and concise description of what the bug is.\n\n### Steps to reproduce\n\n### Expected behaviour\n\n### Environment\n- Operating system:\n- Version:\n",
};
const p = project(FILES);

const LIBRARY = Object.values(
  numbered(
    40,
    String,
    (i) =>
      `  File "/usr/lib/python3/site-packages/web/layer${i}.py", line ${i + 3}, in handle\n    return next(request)\n`,
  ),
).join("");
const python = (line) =>
  `Traceback (most recent call last):\n${LIBRARY}  File "/opt/svc/billing/vat.py", line ${line}, in due\nKeyError: 'fr'`;

const TRACES = [
  ["Python", python(12), "billing/vat.py", "def due"],
  ["Python, after the lines have moved", python(4), "billing/vat.py", "def due"],
  ["Node", "at Cart.total (webpack:///./src/cart.ts:31:9)", "src/cart.ts", "total()"],
  ["Java", "at com.acme.Cart.total(Cart.java:31)", "java/com/acme/Cart.java", "int total"],
  ["Rust", "panicked at src/cart.rs:31:9", "src/cart.rs", "fn total"],
  [
    "Go",
    "panic: index out of range\n\ngoroutine 1 [running]:\nexample.com/x/shop.Total()\n\t/build/shop/cart.go:8 +0x1d\nmain.main()\n\t/build/main.go:4 +0x17",
    "shop/cart.go",
    "func Total",
  ],
  [
    "Ruby",
    "/srv/lib/cart.rb:7:in `total': undefined method `price' for nil (NoMethodError)",
    "lib/cart.rb",
    "def total",
  ],
  [
    "PHP",
    "PHP Fatal error: Uncaught TypeError in /var/www/app/Cart.php:8\nStack trace:\n#0 /var/www/index.php(3): Cart->total()",
    "app/Cart.php",
    "function total",
  ],
  [
    ".NET",
    "System.NullReferenceException\n   at Shop.Cart.Total() in C:\\src\\Shop\\Cart.cs:line 7",
    "Shop/Cart.cs",
    "int Total",
  ],
  ["a compiler", "../c/cart.c:6:10: error: implicit declaration of function 'price'", "c/cart.c", "int total"],
];

describe.each(["keyword", "hybrid"])("in %s mode", (mode) => {
  const search = (query, ...flags) => p.json(["search", "--mode", mode, ...flags, "--", query]);

  test.each(TRACES)("a trace of %s leads to its innermost frame in the project", async (_, trace, file, content) => {
    expect((await search(trace)).results[0]).toMatchObject({ file, content: expect.stringContaining(content) });
  });

  test("a message leads to the line that made it", async () => {
    const { results } = await search("cannot open ledger 'q3.db': locked");
    expect(results[0]).toMatchObject({ file: "billing/ledger.py", line: 9 });
  });

  test.each([
    ["parse_haeders", { parse_haeders: "parse_headers" }, "net/headers.py"],
    ["retrry backoff", { retrry: "retry" }, "net/again.py"],
  ])("%s is corrected, and the reply says so", async (query, corrected, file) => {
    const reply = await search(query);
    expect([reply.corrected, reply.results[0].file]).toEqual([corrected, file]);
  });

  test.each([
    ["written in C#", "notes/two.md"],
    ["written in C++", "notes/three.md"],
  ])("%s keeps its signs", async (query, file) => {
    expect((await search(query)).results[0].file).toBe(file);
  });

  test("a quoted phrase is exact", async () => {
    expect((await search('"connection pool"')).results.map(({ file }) => file)).toEqual(["notes/shared.md"]);
  });

  test("a filled-in form finds source, not the form, a test or a doc", async () => {
    const form = FILES[".github/ISSUE_TEMPLATE/bug.md"].replace(
      "### Steps",
      "The VAT that is due for an unknown country raises a KeyError where the rate is looked up.\n\n### Steps",
    );
    const { results } = await search(`VAT rate fails for an unknown country\n${form}`, "--explain");
    expect(results[0]).toMatchObject({ file: "billing/vat.py", explain: { file_match: expect.any(Number) } });
  });

  test("a report about the docs finds docs", async () => {
    const report =
      "The documentation of VAT is unclear\n\nThe docs say that VAT is due on the net price.\nThey do not say which country's rate counts.";
    expect((await search(report)).results[0].file).toBe("docs/tax.md");
  });

  test("a title and 40,000 characters of log are answered", async () => {
    const log = Object.values(
      numbered(800, String, (i) => `2024-03-01 10:00:${i % 60} INFO worker ${i} heartbeat is fine\n`),
    );
    const reply = await search(`Headers are split wrongly\n${log.join("")}ERROR in parse_headers`);
    expect(reply.results[0].file).toBe("net/headers.py");
    expect(reply.query.length).toBeLessThan(1000);
  });

  test.each([[[]], [["--min-score", "0.5"]]])(
    "what the project cannot answer gets a hint and no hits %p",
    async (flags) => {
      const reply = await search("terraform kubernetes bucket", ...flags);
      expect(reply).toMatchObject({ results: [], warnings: [expect.stringContaining("Nothing matched well")] });
    },
  );

  test("a threshold is lowered no further than 0.3", async () => {
    const reply = await search("terraform state bucket", "--min-score", "0.5");
    expect(reply).toMatchObject({ results: [], threshold_used: 0.3 });
  });
});

test("a report comes from standard input", async () => {
  const reply = await p.json(["search", "-", "--mode", "keyword"], { stdin: Buffer.from(python(12)) });
  expect(reply.results[0].content).toContain("def due");
});

test("a lone line neither comes first nor scores high for holding one word", async () => {
  const shop = project({
    "lib/session.rb": `module Session\n${"  # Keeps who is signed in.\n"}  class Store\n    def expire(id)\n      return unless @rows[id].old?\n      # A session ends after an hour without a request.\n      @rows.delete(id)\n    end\n  end\nend\n`,
    "Options.java": "class Options {\n  int expiry;\n}\n",
  });
  const { results } = await shop.json(["search", "when does a session expire", "--mode", "keyword"]);
  expect(results[0].content).toContain("def expire");
  expect(
    (await shop.json(["search", "expiry of cached certificates", "--mode", "keyword"])).results[0]?.score ?? 0,
  ).toBeLessThan(0.5);
});
