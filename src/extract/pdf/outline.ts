/** A PDF's outline, flattened, with the place that each entry leads to. */
import { z } from "zod";
import { NO_CHARACTER } from "./load.ts";
import type { Pdf } from "./pdf-js.ts";

export interface Bookmark {
  title: string;
  level: number;
  /** From 0. */
  page: number;
  /** From the top of the page. */
  y: number;
}

type OutlineItem = { title: string; dest: string | unknown[] | null; items: OutlineItem[] };

const Destination = z
  .tuple([z.union([z.number(), z.object({ num: z.number(), gen: z.number() })]), z.object({ name: z.string() })])
  .rest(z.number().nullish());

async function locate(pdf: Pdf, { dest }: OutlineItem): Promise<{ page: number; y: number }> {
  const [target, { name }, first, second] = Destination.parse(
    typeof dest === "string" ? await pdf.getDestination(dest) : dest,
  );
  const page = typeof target === "number" ? target : await pdf.getPageIndex(target);
  const top = name === "XYZ" ? second : first;
  const [, , , pageTop = 0] = (await pdf.getPage(page + 1)).view;
  return { page, y: typeof top === "number" && /^(XYZ|FitB?H)$/.test(name) ? pageTop - top : 0 };
}

/** Entries that lead nowhere are left out, as are those below Markdown's sixth level. */
export async function loadBookmarks(pdf: Pdf): Promise<Bookmark[]> {
  const bookmarks: Bookmark[] = [];
  async function visit(items: OutlineItem[], level: number): Promise<void> {
    for (const item of items) {
      const place = await locate(pdf, item).catch(() => undefined);
      const title = item.title.replace(NO_CHARACTER, "").replace(/\s+/g, " ").trim();
      if (place && title) bookmarks.push({ title, level, ...place });
      if (level < 6) await visit(item.items, level + 1);
    }
  }
  await visit((await pdf.getOutline().catch(() => null)) ?? [], 1);
  return bookmarks;
}
