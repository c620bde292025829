import type { CallNode } from "../../navigate/calls.ts";
import { calls } from "../../operations/navigation.ts";
import { defineCommand } from "../command.ts";
import { heading, notFound, PLACE_KEYS, REQUIRED_NAME, SUBJECT_FLAGS } from "../flags/subject.ts";
import { location, notifyRefresh } from "../terminal/locations.ts";
import { oneLine, style } from "../terminal/style.ts";

function branches(nodes: CallNode[], label: (node: CallNode) => string, indent = ""): string[] {
  return nodes.flatMap((node, i) => {
    const [fork, rail] = i === nodes.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
    return [
      style.dim(indent + fork) + label(node),
      ...branches(node.callers ?? node.callees ?? [], label, indent + rail),
    ];
  });
}

export const command = defineCommand({
  input: calls.input.omit(PLACE_KEYS).extend(REQUIRED_NAME),
  positionals: ["symbol"],
  flags: {
    ...SUBJECT_FLAGS,
    depth: { description: "Follow calls this many steps" },
    limit: { description: "At most this many callers, and as many callees" },
  },
  run: calls.run,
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
});
