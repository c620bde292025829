/** Finds the best passages for a question or a report. */
import { embedFirst, matchingFor, reportPending } from "../../project/vectors.ts";
import { prefetchVectors, type Retrieval } from "../../search/candidates/candidates.ts";
import { applyCorrections, correctionsFor } from "../../search/query/corrections.ts";
import { analyse } from "../../search/query/query.ts";
import { readReport } from "../../search/query/report.ts";
import { hitsOf } from "../../search/reply/hits.ts";
import { asReport, rankQuestion, rankReport } from "../../search/search.ts";
import type { Finder, SearchRequest } from "./project.ts";

/** A model reads about this much of a query. */
const LONGEST_EMBEDDED = 2000;

export function rankedFinder({ query: given, limit }: SearchRequest, mode: "hybrid" | "keyword" | "vector"): Finder {
  return async (project, scope, task) => {
    const { store, settings, warnings } = project;
    const asTyped = store.read(() => asReport(store, given));
    // What is pasted is full of its author's own names, so of a report only the title is corrected.
    const typed = asTyped && asTyped.frames.length > 0 && asTyped.ownWords === 0 ? "" : (asTyped?.title ?? given);
    const corrections = store.read(() => correctionsFor(store, typed));
    const corrected = Object.keys(corrections).length > 0 ? corrections : undefined;
    const text = corrected ? applyCorrections(given, corrected) : given;
    const report = asTyped && corrected ? readReport(text) : asTyped;
    const query = analyse(report && mode !== "vector" ? report.title : text.slice(0, LONGEST_EMBEDDED));

    const matching = await matchingFor(project, query.text ? mode : "keyword", query.text, task);
    const rank = (retrieval: Retrieval) =>
      report && retrieval.byKeyword
        ? rankReport(store, report, retrieval)
        : rankQuestion(store, report ? { ...query, phrases: [] } : query, retrieval, settings.search.keyword_weight);
    await prefetchVectors(store, { scope, limit, ...matching }, rank);
    const found = store.read(() => {
      const ranking = rank({ scope, limit, ...matching });
      if (ranking.warning) warnings.push(ranking.warning);
      const hits = hitsOf(store, ranking, limit);
      // Who asks for the nearest vectors, or has narrowed the search, gets the best of what there is.
      return { hits, isUnanswered: !ranking.isAnswerable && mode !== "vector" && !scope };
    });
    if (mode !== "keyword")
      embedFirst(
        project,
        found.hits.map(({ file }) => file),
      );
    return { ...found, corrected, pending: reportPending(project, mode, "probe index") };
  };
}
