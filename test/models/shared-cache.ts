import { join } from "node:path";

/** An XDG_CACHE_HOME that outlives the run, so that the default model is downloaded once. */
export const SHARED_CACHE = join(import.meta.dir, "../../node_modules/.cache/probe-test");
