/** An MCP server, driven by the real client. */
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import * as z from "zod";
import type { Command } from "./timing.ts";
import { watchMemory } from "./usage.ts";

const replySchema = z.object({ isError: z.boolean().optional(), content: z.array(z.object({ text: z.string() })) });

const PATIENCE = { timeout: 600_000 };

export async function startServer({ argv: [command = "", ...args], cwd, env }: Command) {
  const transport = new StdioClientTransport({ command, args, cwd, env, stderr: "ignore" });
  const client = new Client({ name: "benchmark", version: "1" });
  const started = performance.now();
  await client.connect(transport);
  const handshakeMs = performance.now() - started;
  const { pid } = transport;
  if (pid === null) throw new Error(`${command} ended right after the handshake`);
  const memory = watchMemory(pid, 250);
  return {
    pid,
    handshakeMs,
    peakMb: memory.peakMb,
    async call<T>(name: string, input: Record<string, unknown>, schema: z.ZodType<T>) {
      const started = performance.now();
      const result = await client.callTool({ name, arguments: input }, undefined, PATIENCE);
      const ms = performance.now() - started;
      const { isError, content } = replySchema.parse(result);
      if (isError) throw new Error(`${name} failed: ${content[0]?.text}`);
      return { ms, reply: schema.parse(JSON.parse(content[0]?.text ?? "")) };
    },
    async [Symbol.asyncDispose]() {
      memory[Symbol.dispose]();
      await client.close();
    },
  };
}

export type Server = Awaited<ReturnType<typeof startServer>>;
