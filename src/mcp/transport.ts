import { Transform } from "node:stream";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { ErrorCode } from "@modelcontextprotocol/sdk/types.js";

/** Room for the largest text that may be ingested, once JSON has escaped it. */
const MOST_MESSAGE_MEGABYTES = 64;
const NEWLINE = 10;
const EDGE_BYTES = 200;

/** Clients write a request's id before its parameters or after them. */
function idOf(start: Buffer, end: Buffer): string | number | undefined {
  const found =
    /^\{[^{]*"id":\s*(\d+|"[\w-]*")/.exec(start.toString()) ?? /"id":\s*(\d+|"[\w-]*")[^}]*\}\s*$/.exec(end.toString());
  return found?.[1]?.startsWith('"') ? found[1].slice(1, -1) : found ? Number(found[1]) : undefined;
}

/**
 * Standard input and output. The SDK copies an unfinished message again for each piece that arrives, and stops
 * listening at one that is too long, so it is handed whole lines only, and a line that is too long gets an error.
 */
export function stdioTransport(): StdioServerTransport {
  const mostBytes = MOST_MESSAGE_MEGABYTES * 2 ** 20;
  let pieces: Buffer[] = [];
  let size = 0;

  function keep(piece: Buffer): void {
    size += piece.length;
    pieces.push(piece);
    if (size <= mostBytes) return;
    const kept = Buffer.concat(pieces);
    pieces = [kept.subarray(0, EDGE_BYTES), kept.subarray(-EDGE_BYTES)];
  }

  function endLine(): void {
    const line = Buffer.concat(pieces);
    if (size <= mostBytes) lines.push(line);
    else {
      const message = `The request is larger than ${MOST_MESSAGE_MEGABYTES} MB; send its text in parts`;
      const id = idOf(line.subarray(0, EDGE_BYTES), line.subarray(-EDGE_BYTES));
      transport.send({ jsonrpc: "2.0", id, error: { code: ErrorCode.InvalidRequest, message } });
    }
    [pieces, size] = [[], 0];
  }

  const lines = new Transform({
    transform(piece: Buffer, _, done) {
      let start = 0;
      for (let end = piece.indexOf(NEWLINE); end !== -1; end = piece.indexOf(NEWLINE, start)) {
        keep(piece.subarray(start, end + 1));
        endLine();
        start = end + 1;
      }
      keep(piece.subarray(start));
      done();
    },
  });
  const transport = new StdioServerTransport(process.stdin.pipe(lines), process.stdout, {
    maxBufferSize: Number.POSITIVE_INFINITY,
  });
  return transport;
}
