/**
 * How commits lie in a `Store`, so that ranking and embedding serve them as they serve files. A commit is two "files":
 * its message and its diff. Messages are written last, and the backlog starts from the end, so they are embedded first.
 */
import { embeddingKey } from "../indexing/embedded-text.ts";
import { packChunk } from "../store/chunks.ts";
import { allFiles, type PackedFile } from "../store/files.ts";
import type { Store } from "../store/store.ts";
import type { Piece } from "./chunks.ts";
import { type Commit, commitSchema } from "./log.ts";

type Part = "commit" | "diff";

export interface StoredCommit {
  commit: Commit;
  /** What it was indexed under: see `stampOf`. */
  stamp: string;
  /** Says that the clone lacked its diff. */
  notice: string | null;
  /** The ids of its rows. */
  messageId: number;
  diffId: number | undefined;
}

/** A path's words are searched and its last step is embedded. In letters alone a hash is one word, which matches nothing. */
export function pathOf(hash: string, part: Part): string {
  return `${hash.replace(/\d/g, (digit) => "ghijklmnop".charAt(Number(digit)))}/${part}`;
}

function pack(hash: string, part: Part, pieces: Piece[]): PackedFile {
  const path = pathOf(hash, part);
  const chunks = pieces.map(({ text, file }) => {
    const labels = { line: 1, offset: 0, page: null, symbol: null, header_path: file, defines: null, context: null };
    return packChunk(path, labels, text, embeddingKey(path, labels, text));
  });
  const unused = { skipped: null, language: null, source: null, notice: null, own_metadata: null, metadata: null };
  return { ...unused, path, hash, stamp: "", modified: "", type: part === "diff" ? "code" : "text", chunks };
}

export function diffRow(hash: string, pieces: Piece[]): PackedFile {
  return pack(hash, "diff", pieces);
}

export function messageRow(commit: Commit, pieces: Piece[], stamp: string, notice: string | null): PackedFile {
  return { ...pack(commit.hash, "commit", pieces), stamp, notice, own_metadata: JSON.stringify(commit) };
}

function parseCommit(json: string): Commit | undefined {
  try {
    return commitSchema.parse(JSON.parse(json));
  } catch {
    // A damaged row counts as absent, and is written again.
    return undefined;
  }
}

/** Those of the commits that are indexed, in the order given, and the hashes of all other indexed commits. */
export function storedCommits(store: Store, hashes: string[]): { commits: StoredCommit[]; others: string[] } {
  const rows = Map.groupBy(allFiles(store), ({ hash }) => hash);
  const commits = hashes.flatMap((hash) => {
    const [message, diff] = rows.get(hash) ?? [];
    rows.delete(hash);
    const commit = message?.own_metadata && parseCommit(message.own_metadata);
    return commit
      ? { commit, stamp: message.stamp, notice: message.notice, messageId: message.id, diffId: diff?.id }
      : [];
  });
  return { commits, others: [...rows.keys()] };
}
