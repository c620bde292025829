/** Keeps a pure function's results. Once it holds `most` of them it starts again, so that memory stays bounded. */
export function remembering<Result>(most: number, work: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined) return known;
    if (results.size >= most) results.clear();
    const result = work(key);
    results.set(key, result);
    return result;
  };
}
