import { parseHTML } from "linkedom";
import TurndownService from "turndown";

export async function htmlToMarkdown(html: string): Promise<string> {
  const { document } = parseHTML(`<html><body>${html}</body></html>`);
  const turndown = new TurndownService({ headingStyle: "atx", codeBlockStyle: "fenced" });
  return `${turndown.remove(["script", "style", "nav"]).turndown(document.body)}\n`;
}
