import { expect, test } from "bun:test";
import { expectMarked } from "./marked.ts";
import { navigator } from "./navigator.ts";

const PRICE = { "price.ts": "export function price(n) {}\n" };

test.each([
  [
    "Page.vue",
    `<template>
  <p :title="«price»(1)" @click="«price»(2)" v-if="a > «price»(3)">The price is {{ «price»(4) }}</p>
  <!-- {{ price(5) }} -->
</template>
<script setup lang="ts">
import { «price» } from "./price";
«price»(6);
</script>`,
  ],
  [
    "Page.svelte",
    `<script>
  import { «price» } from "./price";
</script>
{#if «price»(1) > 2}<p title={«price»(2)} use:«price»>The price is {«price»(3)}</p>{/if}`,
  ],
  [
    "Page.astro",
    `---
import { «price» as «cost» } from "./price";
«cost»(1);
---
<p>The price is {«cost»(2)}</p>`,
  ],
])("%s: the script and the template hold references, and its prose none", (file, text) =>
  expectMarked("price", { ...PRICE, [file]: `${text}\n` }),
);

test("a Vue template reaches the methods of its options", () =>
  expectMarked("save", {
    "Page.vue": `<template><button @click="‹save›">Go</button></template>
<script>
export default { methods: { save() {} } };
</script>
`,
  }));

test("a function that a component uses without importing it is listed", () =>
  expectMarked("price", { ...PRICE, "Page.vue": "<template>{{ ‹price›(1) }}</template>\n" }));

test("a C# method is found by name in Razor", () =>
  expectMarked("Cart.Total", {
    "Cart.cs": "public class Cart {\n  public int Total() => 0;\n}\n",
    "Page.razor": "@inject Cart Cart\n<p>@Cart.‹Total›()</p>\n@* Total *@\n",
  }));

test("a script's definitions have the component's own lines", async () => {
  using code = navigator({
    "Page.vue": "<template></template>\n<script>\n/** Saves. */\nfunction save() {}\n</script>\n",
  });
  expect((await code.def("save")).results).toMatchObject([{ file: "Page.vue", start_line: 4, doc: "Saves." }]);
});
