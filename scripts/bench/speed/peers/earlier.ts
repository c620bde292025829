/** An earlier release of probe. Its own benchmark makes its projects, since their indexes are in its format. */
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import type { Bench } from "../bench.ts";
import { linuxTree } from "../inputs.ts";
import { run } from "../timing.ts";

export const EARLIER = "the earlier release";

export function earlierBench(bench: Bench, checkout: string): Bench {
  const work = join(bench.work, "earlier");
  mkdirSync(work, { recursive: true });
  return { ...bench, work, projects: join(work, basename(bench.projects)), binary: join(checkout, "dist/probe") };
}

/** The folder of its project of so many chunks, which the row of that name makes. */
export async function earlierProject(bench: Bench, checkout: string, row: string, chunks: number): Promise<string> {
  const { work, projects } = earlierBench(bench, checkout);
  const [tree, root] = [await linuxTree(bench), join(projects, `probe-${chunks}-chunks`)];
  if (!existsSync(join(work, basename(tree)))) symlinkSync(tree, join(work, basename(tree)));
  const flags = ["--only", row, "--probe-only", ...(projects.endsWith("-quick") ? ["--quick"] : [])];
  if (!existsSync(`${root}.files`)) await run({ argv: [join(checkout, "scripts/run"), "bench/speed", work, ...flags] });
  return root;
}
