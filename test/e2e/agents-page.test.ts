import { expect, test } from "bun:test";
import { project } from "../support/project.ts";

const PAGE = await Bun.file(new URL("../../docs/agents.md", import.meta.url)).text();
const blocks = (language) =>
  [...PAGE.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)\n\`\`\`$`, "gm"))].map(([, text]) => text);
/** Scores differ a little between processors. */
const withoutScores = (text) => text.replace(/\(\d\.\d\d\)/g, "(score)");

test("the calls on the page for agents get the replies that it shows", async () => {
  const p = project(Object.fromEntries(blocks("ts").map((text) => [/^\/\/ (.*)/.exec(text)[1], `${text}\n`])));
  await p.json(["index"]);
  await using server = await p.mcp({ args: ["--replies", "text"] });
  const replies = [];
  for (const call of blocks("json")) replies.push((await server.client.callTool(JSON.parse(call))).content[0].text);
  expect(replies).toHaveLength(2);
  expect(replies.map(withoutScores)).toEqual(blocks("text").map(withoutScores));
});
