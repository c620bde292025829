import type { read } from "../../operations/read.ts";
import { harmless } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof read> = {
  render: ({ content }) => harmless(content),
};
