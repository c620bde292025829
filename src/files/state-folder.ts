import { accessSync, constants, lstatSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ProbeError } from "../runtime/errors.ts";
import { kindOf } from "./entries.ts";
import { STATE_FOLDER } from "./walk.ts";

/** Makes `.probe/` ready to write in, and gives its path. Nothing in it is then a link, which could lead anywhere. */
export function makeStateFolder(root: string): string {
  const folder = join(root, STATE_FOLDER);
  if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new ProbeError(`${folder} is a link or a file, so probe will not write there; remove it`);
  }
  mkdirSync(folder, { recursive: true });
  accessSync(folder, constants.W_OK);
  const entries = readdirSync(folder, { withFileTypes: true });
  const link = entries.find((entry) => kindOf(folder, entry) === "link");
  if (link) throw new ProbeError(`${join(folder, link.name)} is a link, so probe will not write beside it; remove it`);
  if (!lstatSync(join(folder, ".gitignore"), { throwIfNoEntry: false })?.size)
    writeFileSync(join(folder, ".gitignore"), "*\n");
  return folder;
}
