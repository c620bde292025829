import type { Dialect } from "../source.ts";
import { bash, c, dart, lua, ruby, swift, zig } from "./by-file.ts";
import { elixir } from "./elixir.ts";
import { go } from "./go.ts";
import { javascript } from "./javascript.ts";
import { csharp, java, kotlin, php, scala } from "./namespaced.ts";
import { python } from "./python.ts";
import { rust } from "./rust.ts";

export const DIALECTS = new Map<string, Dialect>(
  Object.entries({
    astro: javascript,
    bash,
    c,
    cpp: c,
    csharp,
    dart,
    elixir,
    go,
    java,
    javascript,
    kotlin,
    lua,
    php,
    python,
    razor: csharp,
    ruby,
    rust,
    scala,
    svelte: javascript,
    swift,
    typescript: javascript,
    vue: javascript,
    zig,
  }),
);
