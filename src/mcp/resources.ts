/** Resources. They keep the Python tool's names for fields (`project_root`, `path`, `file_type`) beside ours. */
import { unescape as unescapeUri } from "node:querystring";
import type { ReadResourceResult, Resource, ResourceTemplate } from "@modelcontextprotocol/sdk/types.js";
import { list } from "../operations/list.ts";
import { status } from "../operations/status.ts";
import type { Workspace } from "../project/workspace.ts";
import { ProbeError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { toJson } from "./json.ts";
import { MOST_REPLY_BYTES } from "./reply.ts";
import { findTool } from "./tools.ts";

const JSON_TYPE = "application/json";
const FILE_PREFIX = "probe://file/";

export const RESOURCES: Resource[] = [
  {
    uri: "probe://status",
    name: "probe_status",
    description: "Counts, freshness and providers of the index",
    mimeType: JSON_TYPE,
  },
  { uri: "probe://files", name: "probe_files", description: "The indexed files", mimeType: JSON_TYPE },
];

export const RESOURCE_TEMPLATES: ResourceTemplate[] = [
  {
    uriTemplate: `${FILE_PREFIX}{path}`,
    name: "probe_file",
    description: "An indexed file's text",
    mimeType: "text/plain",
  },
];

async function jsonResource(workspace: Workspace, uri: string, task: Task): Promise<object> {
  if (uri === "probe://status") {
    const result = await status.run(workspace, {}, task);
    return { ...result, project_root: result.root };
  }
  if (uri !== "probe://files") throw new ProbeError(`There is no resource ${uri}; resources/list shows them`);
  const result = await list.run(workspace, { skipped: false }, task);
  return {
    ...result,
    files: result.files.map((entry) => ({
      ...entry,
      path: entry.file,
      file_type: "type" in entry ? entry.type : undefined,
    })),
  };
}

export async function readResource(workspace: Workspace, uri: string, task: Task): Promise<ReadResourceResult> {
  if (!uri.startsWith(FILE_PREFIX))
    return {
      contents: [
        {
          uri,
          mimeType: JSON_TYPE,
          text: toJson(await jsonResource(workspace, uri, task), MOST_REPLY_BYTES, "call probe_list with paths"),
        },
      ],
    };
  const blocks = await (await findTool("probe_read")).call(
    workspace,
    { file_path: unescapeUri(uri.slice(FILE_PREFIX.length)) },
    "json",
    task,
  );
  return { contents: blocks.map((text) => ({ uri, mimeType: "text/plain", text })) };
}
