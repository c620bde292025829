/** Cuts a stream into records, however its bytes arrive. Each is cut to `longest`, so memory stays bounded. */
export async function* recordsOf(
  stream: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  separator: "\n" | "\0",
  longest: number,
): AsyncGenerator<string[]> {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let open = "";
  for await (const bytes of stream) {
    const records = (open + decoder.decode(bytes, { stream: true }))
      .split(separator)
      .map((record) => record.slice(0, longest));
    open = records.pop() ?? "";
    yield records;
  }
  if (open) yield [open];
}
