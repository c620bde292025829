/** When a batch fails, finds out whether the provider, the batch's size or one text is the cause. */
import type { Embedding, TextKind } from "../types.ts";
import { meanVector } from "../vector.ts";
import type { Limits } from "./batches.ts";
import { Fault } from "./fault.ts";
import { BULK, INTERACTIVE, type RetryPolicy } from "./retry.ts";

export interface Sender {
  kind: TextKind;
  /** Lowered here when the provider turns out to take fewer texts. */
  limits: Limits;
  send(texts: string[], policy: RetryPolicy): Promise<Embedding[]>;
}

/** A text that any working provider embeds. If it fails too, no other text is to blame. */
const CONTROL = "hello";
/** A text this short is not too long for any model, whatever the server says. */
const SHORTEST_TO_SPLIT = 64;
/** For a request that follows a failed one, and so is a retry already. */
const ONCE: RetryPolicy = { ...BULK, retries: 0 };

function mayBeTheTexts(error: unknown): error is Fault {
  return error instanceof Fault && error.kind !== "fatal" && error.kind !== "rate-limit";
}

export async function embedOrIsolate(sender: Sender, texts: string[]): Promise<Embedding[]> {
  let culprits = 0;

  async function embed(texts: string[], first: boolean): Promise<Embedding[]> {
    if (texts.length > sender.limits.texts) return inHalves(texts);
    const policy = sender.kind === "query" ? INTERACTIVE : first || texts.length === 1 ? BULK : ONCE;
    try {
      return await sender.send(texts, policy);
    } catch (error) {
      if (!mayBeTheTexts(error)) throw error;
      const [text] = texts;
      if (text !== undefined && texts.length === 1) return [await rescue(text, error)];
      if (first) await sender.send([CONTROL], ONCE);
      const before = culprits;
      const vectors = await inHalves(texts);
      if (culprits === before) sender.limits.texts = Math.min(sender.limits.texts, Math.ceil(texts.length / 2));
      return vectors;
    }
  }

  async function inHalves(texts: string[]): Promise<Embedding[]> {
    const middle = Math.ceil(texts.length / 2);
    return [...(await embed(texts.slice(0, middle), false)), ...(await embed(texts.slice(middle), false))];
  }

  async function rescue(text: string, fault: Fault): Promise<Embedding> {
    culprits++;
    if (fault.kind === "size" && text.length >= SHORTEST_TO_SPLIT) {
      const parts: Embedding[] = [];
      for (const half of halves(text)) {
        parts.push(...(await embed([half], false)));
        if (parts.some((part) => "refused" in part)) break;
      }
      return meanVector(parts);
    }
    if (sender.kind === "query") throw fault;
    await sender.send([CONTROL], ONCE);
    return { refused: fault.reason };
  }

  return embed(texts, true);
}

/** Cut at a space near the middle, or else between two characters. */
function halves(text: string): [string, string] {
  const middle = text.length >> 1;
  const space = text.slice(middle, middle + SHORTEST_TO_SPLIT / 4).search(/\s/);
  const cut = space >= 0 ? middle + space : (text.codePointAt(middle - 1) ?? 0) > 0xffff ? middle + 1 : middle;
  return [text.slice(0, cut), text.slice(cut)];
}
