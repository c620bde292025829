import { expect, test } from "bun:test";
import { project } from "../support/project.ts";

test("an ingested source never hides a project file of the same name", async () => {
  const p = project({ "README.md": "aardvark own", "docs/a.md": "other" });
  const ingest = (source) => p.json(["ingest", "-", "--source", source], { stdin: Buffer.from("aardvark outside") });
  const { file } = await ingest("README.md");
  expect((await p.find("aardvark")).sort()).toEqual([file, "README.md"]);
  expect(await p.json(["read", "README.md"])).toMatchObject({
    content: "aardvark own",
    warnings: [expect.stringContaining(file)],
  });
  expect((await p.json(["read", file])).content).toBe("aardvark outside");

  await ingest("docs");
  expect((await p.json(["read", "docs"])).content).toBe("aardvark outside");
});
