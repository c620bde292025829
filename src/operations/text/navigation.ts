/** Definitions, references and calls as text replies. */
import type { CallNode, CallsReply } from "../../navigate/calls.ts";
import type { DefinitionsReply } from "../../navigate/definitions.ts";
import type { Location } from "../../navigate/describe.ts";
import type { ReferencesReply } from "../../navigate/references.ts";
import type { Reply } from "../../navigate/reply.ts";
import { counted } from "../../runtime/wording.ts";
import { header, inOneLine, numbered, paragraphs, words } from "./lines.ts";

function titled(place: Location, isUncertain = false): string {
  return words(header(place), `(${place.kind}${isUncertain ? ", uncertain" : ""})`);
}

/** Keeps "none" from being read as "unused" by whoever does not see the warnings. */
export function unresolvedNote({ unresolved }: Reply): string | undefined {
  return unresolved
    ? `${counted(unresolved, "occurrence")} of the name could not be resolved; see the warnings`
    : undefined;
}

export function notFound(what: string, reply: Reply): string {
  const { symbol, suggestions = [], unresolved } = reply;
  if (unresolved) return words(`No ${what} ${symbol} was found, but`, unresolvedNote(reply));
  const cure = suggestions.length > 0 ? `Did you mean ${suggestions.join(", ")}?` : "A search also finds it in text.";
  return words(`No ${what} ${symbol} in this project.`, cure);
}

export function definitionsText(reply: DefinitionsReply): string {
  if (reply.total === 0) return notFound("definition of", reply);
  const blocks = reply.results.map(({ content, content_line = 1, signature, doc, uncertain, ...place }) => {
    const code =
      content === undefined ? numbered(inOneLine(signature), place.start_line) : numbered(content, content_line);
    const comment = content === undefined && doc ? [`doc: ${doc.replace(/\n+/g, "\n  ")}`] : [];
    return [titled(place, uncertain), code, ...comment].join("\n");
  });
  return paragraphs(...blocks);
}

export function referencesText(reply: ReferencesReply): string {
  if (reply.total === 0 && reply.suggestions) return notFound("definition or use of", reply);
  const files = [...Map.groupBy(reply.results, ({ file }) => file)].map(([file, uses]) => {
    const lines = uses.map(({ start_line, text, kind, symbol, uncertain }) => {
      const note = words(uncertain && "uncertain", kind, symbol && `in ${symbol}`);
      return numbered(`${inOneLine(text)}  [${note}]`, start_line);
    });
    return [inOneLine(file), ...lines].join("\n");
  });
  const unlisted = (reply.unlisted ?? []).map(({ file, count, uncertain }) =>
    words(`${file}: ${count} more`, uncertain > 0 && `(${uncertain} uncertain)`),
  );
  const meant = reply.definitions.map((definition) => `defined at ${titled(definition)}`);
  const title = words(counted(reply.total, "reference"), "to", reply.symbol);
  return paragraphs([title, ...meant].join("\n"), ...files, unlisted.join("\n"));
}

function branches(nodes: CallNode[], indent: string): string[] {
  return nodes.flatMap((node) => {
    const notes = [`call on line ${node.call_line}`, node.uncertain && "uncertain", node.repeated && "repeated"];
    return [
      indent + words(header(node), `[${notes.filter(Boolean).join(", ")}]`),
      ...branches(node.callers ?? node.callees ?? [], `${indent}  `),
    ];
  });
}

export function callsText(reply: CallsReply): string {
  if (reply.candidates) {
    const question = words(reply.symbol, "has several definitions; give one by its qualified name or FILE:LINE");
    return [question, ...reply.candidates.map((candidate) => titled(candidate))].join("\n");
  }
  if (!reply.definition) return notFound("function", reply);
  const tree = (title: string, nodes: CallNode[]) =>
    nodes.length > 0 ? [`${title}:`, ...branches(nodes, "  ")].join("\n") : `${title}: none found`;
  return paragraphs(titled(reply.definition), tree("Callers", reply.callers), tree("Callees", reply.callees));
}
