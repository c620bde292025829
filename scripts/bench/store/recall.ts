/** How many of the truly nearest chunks a search on the server finds. The machine that pulled the vectors knows them. */
import { serverVectorIndex } from "../../../src/store/server-index.ts";
import { Store } from "../../../src/store/store.ts";
import { TeamStore } from "../../../src/store/team-store.ts";
import type { Figure } from "../speed/figures.ts";
import { databaseOf, withStore } from "../speed/probe.ts";
import { QUERIES } from "../speed/queries.ts";
import { exactScan, K, TIE } from "../speed/recall.ts";
import { embed, IDENTITY } from "../speed/vectors.ts";
import { filtersOf } from "./filters.ts";
import { NAMESPACE, type Team } from "./team.ts";

/** What a search for ten hits asks of its vector index. */
const CANDIDATES = 50;

export async function* recalls({ postgres, root }: Team): AsyncIterable<Figure> {
  const queries = await embed(QUERIES);
  const exact = withStore(root("local"), (store) =>
    filtersOf(store).map(({ scope }) => exactScan(store, queries, scope)),
  );
  const store = new Store(databaseOf(root("server")));
  const options = { url: postgres.url(), namespace: async () => NAMESPACE, model: IDENTITY, searchesOnServer: true };
  const team = new TeamStore({ ...options, index: store, warnings: [] });
  try {
    for (const [at, { label, scope }] of filtersOf(store).entries()) {
      let recall = 0;
      for (const { query, best } of exact[at] ?? []) {
        const index = serverVectorIndex(store, IDENTITY, team);
        await index.prefetch(query, scope, CANDIDATES, []);
        if (team.fault) throw new Error(team.fault);
        const found = [...index.nearest(query, scope, K).values()];
        recall += found.filter((similarity) => similarity >= Math.min(...best) - TIE).length / best.length;
      }
      yield {
        measure: `Recall@${K} of server search, mean of ${queries.length} queries, ${label}`,
        unit: "",
        probe: { values: [recall / queries.length] },
        targets: [["value", "≥", 0.95]],
      };
    }
  } finally {
    store.close();
  }
}
