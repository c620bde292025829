/** The order in which pending chunks get their vectors. */
import { estimateTokens } from "../../chunk/size.ts";
import { type Format, formatOf } from "../../extract/formats.ts";
import { type Role, roleOf } from "../../files/role.ts";
import type { ChunkRow } from "../../store/chunks.ts";
import {
  embeddingCounts,
  firstPendingChunk,
  type PendingFile,
  pendingChunks,
  pendingFiles,
} from "../../store/embeddings.ts";
import { getFact, setFact } from "../../store/facts.ts";
import { getFile } from "../../store/files.ts";
import { textHash } from "../../store/text-hash.ts";
import { embeddedText } from "../embedded-text.ts";
import type { Backlog, Pending } from "./types.ts";

type QueuedFile = Omit<PendingFile, "pending">;

const TURN_OF_ROLE: Record<Role, number> = { main: 0, example: 1, peripheral: 2, test: 3 };
const DATA: Format[] = ["csv", "json"];
const TURN_OF_DATA = 4;

const MOST_WANTED_FILES = 50;

function turnOf({ path }: QueuedFile): number {
  return DATA.includes(formatOf(path)) ? TURN_OF_DATA : TURN_OF_ROLE[roleOf(path)];
}

export function pendingCount({ store, embedder }: Backlog): number {
  return embeddingCounts(store, embedder.identity).pending;
}

export function asPending({ embedder }: Backlog, file: { path: string; type: string }, chunk: ChunkRow): Pending {
  const text = embeddedText(file, chunk, embedder);
  return { id: chunk.id, key: chunk.key, text, hash: textHash(text) };
}

function wantedPaths({ store }: Backlog): string[] {
  return getFact(store, "wanted_files")?.split("\0") ?? [];
}

/** Puts these files ahead of all others, in whichever process works the backlog. */
export function wantFirst(backlog: Backlog, paths: string[]): void {
  const { store, embedder } = backlog;
  const isPending = (path: string) => firstPendingChunk(store, embedder.identity, getFile(store, path)?.id ?? 0);
  const asked = paths.slice(0, MOST_WANTED_FILES).filter(isPending);
  if (asked.length === 0) return;
  const wanted = [...new Set([...asked, ...wantedPaths(backlog)])].slice(0, MOST_WANTED_FILES);
  setFact(store, "wanted_files", wanted.join("\0"));
}

/** One pass over what is pending now: what a search just touched, then source and docs, then tests and data. */
export class Queue {
  /** The next one is last. */
  private readonly files: QueuedFile[];
  /** What is left of each file that has been begun, the next chunk last. */
  private readonly begun = new Map<number, ChunkRow[]>();
  private wanted: string[] = [];

  constructor(private readonly backlog: Backlog) {
    const turns = Map.groupBy(pendingFiles(backlog.store, backlog.embedder.identity), turnOf);
    this.files = [...turns].sort(([a], [b]) => b - a).flatMap(([, files]) => files.reverse());
  }

  private promoteWanted(): void {
    const wanted = wantedPaths(this.backlog);
    if (Bun.deepEquals(wanted, this.wanted)) return;
    this.wanted = wanted;
    for (const path of wanted.toReversed()) {
      const file = getFile(this.backlog.store, path);
      if (file?.type) this.files.push({ id: file.id, path, type: file.type });
    }
  }

  private next(): Pending | undefined {
    const { store, embedder } = this.backlog;
    for (let file = this.files.at(-1); file; file = this.files.at(-1)) {
      const chunks = this.begun.get(file.id) ?? pendingChunks(store, embedder.identity, file.id).reverse();
      this.begun.set(file.id, chunks);
      const chunk = chunks.pop();
      if (chunk) return asPending(this.backlog, file, chunk);
      this.files.pop();
    }
    return undefined;
  }

  /** The next chunks: so many, or fewer once they hold so many tokens. None at the end of the pass. */
  take(count: number, tokens?: number): Pending[] {
    return this.backlog.store.read(() => {
      this.promoteWanted();
      const chunks: Pending[] = [];
      for (let left = tokens ?? 1; chunks.length < count && left > 0; ) {
        const chunk = this.next();
        if (!chunk) break;
        chunks.push(chunk);
        if (tokens) left -= estimateTokens(chunk.text);
      }
      return chunks;
    });
  }

  /** A chunk from each of so many files, spread over the queue. They stay in it. */
  sample(count: number): Pending[] {
    const { store, embedder } = this.backlog;
    const step = Math.ceil(this.files.length / count);
    return this.files.flatMap((file, at) => {
      const chunk = at % step === 0 && firstPendingChunk(store, embedder.identity, file.id);
      return chunk ? asPending(this.backlog, file, chunk) : [];
    });
  }
}
