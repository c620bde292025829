/** Picks what to run and loads only that, since start-up time is most of a search. */
const args = process.argv.slice(2);

if (args[0] === "--version" || args[0] === "-V") {
  const { VERSION } = await import("./runtime/version.ts");
  console.log(`probe ${VERSION}`);
} else if (args[0] === "--worker" && process.send) {
  const { serveJobs } = await import("./indexing/jobs.ts");
  serveJobs();
} else {
  const { runCli } = await import("./cli/run.ts");
  process.exit(await runCli(args));
}

export {};
