import type { CallNode } from "../../navigate/calls.ts";
import type { calls } from "../../operations/calls.ts";
import { heading, notFound } from "../terminal/definitions.ts";
import { location, notifyRefresh } from "../terminal/locations.ts";
import { oneLine, style } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

function branches(nodes: CallNode[], label: (node: CallNode) => string, indent = ""): string[] {
  return nodes.flatMap((node, i) => {
    const [fork, rail] = i === nodes.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
    return [
      style.dim(indent + fork) + label(node),
      ...branches(node.callers ?? node.callees ?? [], label, indent + rail),
    ];
  });
}

export const view: ViewOf<typeof calls> = {
  render(reply, { project }, workspace) {
    notifyRefresh(reply.refreshed);
    if (reply.candidates) {
      const question = `${oneLine(reply.symbol)} has several definitions; give one by its qualified name or FILE:LINE`;
      return [question, ...reply.candidates.map((candidate) => `  ${heading(workspace, candidate, project)}`)].join(
        "\n",
      );
    }
    if (!reply.definition) return notFound("function", reply);
    const tree = (title: string, nodes: CallNode[], line: "call_line" | "start_line") => {
      const label = (node: CallNode) => {
        const note = node.uncertain ? "  by name alone" : node.repeated ? "  repeated" : "";
        const where = location(workspace, { file: node.file, project }, node[line]);
        return `${oneLine(node.symbol ?? "(top level)")}  ${where}${style.dim(note)}`;
      };
      return nodes.length > 0
        ? [style.bold(title), ...branches(nodes, label)].join("\n")
        : `${style.bold(title)}: none found`;
    };
    const trees = [tree("Callers", reply.callers, "call_line"), tree("Callees", reply.callees, "start_line")];
    return [heading(workspace, reply.definition, project), ...trees].join("\n\n");
  },
};
