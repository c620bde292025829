/** A loopback server that speaks each provider's API, and refuses what the provider's documentation says it refuses. */

export const KEY = "sk-test-5f3a9c1e7b2d48e6a0c4";

export interface Seen {
  path: string;
  headers: Headers;
  // biome-ignore lint/suspicious/noExplicitAny: the request's JSON, whatever its shape
  body: any;
  /** The texts to embed or rank. */
  texts: string[];
  at: number;
}

/** Words hashed into buckets, so that texts which share words are near. */
export function mockVector(text: string, dimensions: number): number[] {
  const vector = Array(dimensions).fill(0.01);
  for (const word of words(text)) vector[Bun.hash.crc32(word) % dimensions] += 1;
  return vector;
}

const words = (text) => text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
const tokens = (texts) => Math.ceil(texts.join("").length / 4);

class Refusal extends Error {}

function demand(condition, message) {
  if (!condition) throw new Refusal(message);
}

function only(body, fields: string) {
  for (const field of Object.keys(body)) demand(fields.split(" ").includes(field), `unknown field ${field}`);
}

function size(asked, allowed: number[], otherwise: number) {
  demand(asked === undefined || allowed.includes(asked), `invalid output size ${asked}`);
  return asked ?? otherwise;
}

/** Last first, since only `index` promises an order. */
const indexed = (texts, dimensions) => ({
  data: texts.map((text, index) => ({ index, embedding: mockVector(text, dimensions) })).reverse(),
});

function ranked({ query, documents }, top) {
  demand(documents.length <= 1000, "at most 1000 documents");
  const share = (text) => words(query).filter((word) => words(text).includes(word)).length / words(query).length;
  const scores = documents.map((text, index) => ({ index, relevance_score: share(text) }));
  return scores.sort((a, b) => b.relevance_score - a.relevance_score).slice(0, top);
}

const pieces = (answer) => answer.match(/.{1,3}/gs) ?? [];

export const streamOf = (lines: string[]) => new Response(lines.join(""));
export const openaiEvent = (content, finish_reason = null) =>
  `data: ${JSON.stringify({ choices: [{ delta: { content }, finish_reason }] })}\n\n`;

const ROUTES = {
  "/openai/v1/embeddings": (body, texts) => {
    only(body, "model input encoding_format dimensions");
    demand(texts.length <= 2048 && tokens(texts) <= 300_000, "max 300000 tokens per request");
    demand(!texts.includes(""), "input cannot be an empty string");
    demand(
      texts.every((text) => tokens([text]) <= 8192),
      "This model's maximum context length is 8192 tokens",
    );
    const sizable = body.model.startsWith("text-embedding-3");
    demand(sizable || !body.dimensions, "This model does not support specifying dimensions.");
    return indexed(texts, body.dimensions ?? (sizable ? 3072 : 384));
  },
  "/openai/v1/chat/completions": (body, _, answer) => {
    only(body, "model messages stream");
    return streamOf([
      ": ping\n\n",
      ...pieces(answer).map((text) => openaiEvent(text)),
      openaiEvent(null, "stop"),
      "data: [DONE]\n\n",
    ]);
  },
  "/cohere/v2/embed": (body, texts) => {
    only(body, "model texts input_type embedding_types output_dimension truncate");
    demand(texts.length <= 96, "total number of texts must be at most 96");
    demand(["search_query", "search_document"].includes(body.input_type), "input_type is required");
    const v4 = body.model === "embed-v4.0";
    const dimensions = size(body.output_dimension, v4 ? [256, 512, 1024, 1536] : [], v4 ? 1536 : 1024);
    return { embeddings: { [body.embedding_types[0]]: texts.map((text) => mockVector(text, dimensions)) } };
  },
  "/cohere/v2/rerank": (body) => {
    only(body, "model query documents top_n");
    return { results: ranked(body, body.top_n) };
  },
  "/voyage/v1/embeddings": (body, texts) => {
    only(body, "model input input_type output_dimension truncation");
    demand(texts.length <= 128 && tokens(texts) <= 120_000, "The max allowed tokens per submitted batch is 120000");
    demand(["query", "document"].includes(body.input_type), "invalid input_type");
    return indexed(texts, size(body.output_dimension, [256, 512, 1024, 2048], 1024));
  },
  "/voyage/v1/rerank": (body) => {
    only(body, "model query documents top_k truncation");
    return { data: ranked(body, body.top_k) };
  },
  "/zeroentropy/v1/models/embed": (body, texts) => {
    only(body, "model input input_type dimensions encoding_format");
    demand(["query", "document"].includes(body.input_type), "input_type is required");
    const dimensions = size(body.dimensions, [2560, 1280, 640, 320, 160, 80, 40], 2560);
    return { results: texts.map((text) => ({ embedding: mockVector(text, dimensions) })) };
  },
  "/zeroentropy/v1/models/rerank": (body) => {
    only(body, "model query documents top_n");
    return { results: ranked(body, body.top_n) };
  },
  "/ollama/api/embed": (body, texts) => {
    only(body, "model input dimensions truncate");
    // As Ollama is reported to do, in spite of `truncate`.
    demand(
      texts.every((text) => tokens([text]) <= 2048),
      "the input length exceeds the context length",
    );
    return { embeddings: texts.map((text) => mockVector(text, body.dimensions ?? 768)) };
  },
  "/ollama/api/chat": (body, _, answer) => {
    only(body, "model messages stream options");
    const line = (content, done) => `${JSON.stringify({ message: { role: "assistant", content }, done })}\n`;
    return streamOf([...pieces(answer).map((text) => line(text, false)), line("", true)]);
  },
  "/ollama/api/tags": () => ({ models: [{ name: "nomic-embed-text:latest" }, { name: "qwen3:4b" }] }),
};

export const failure = (status, message, headers = {}) => Response.json({ error: { message } }, { status, headers });

/** Use with `using`. Set `intercept` to answer in the provider's place, and `answer` for what its chat model says. */
export function mockProvider(options: { tls?: Bun.TLSOptions } = {}) {
  let inFlight = 0;
  async function respond(seen: Seen) {
    const intercepted = await mock.intercept?.(seen);
    if (intercepted) return intercepted;
    const route = ROUTES[seen.path];
    if (!route) return failure(404, "no such route");
    const given = seen.headers.get("authorization");
    if (!seen.path.startsWith("/ollama") && given !== `Bearer ${KEY}`)
      return failure(401, `Incorrect API key: ${given}`);
    try {
      demand(
        seen.texts.every((text) => text.isWellFormed()),
        "invalid unicode",
      );
      const reply = route(seen.body, seen.texts, mock.answer);
      return reply instanceof Response ? reply : Response.json(reply);
    } catch (error) {
      if (error instanceof Refusal) return failure(400, error.message);
      throw error;
    }
  }
  const server = Bun.serve({
    ...options,
    hostname: "127.0.0.1",
    port: 0,
    idleTimeout: 0,
    async fetch(request) {
      const body = request.method === "POST" ? await request.json() : {};
      const texts = body.input ?? body.texts ?? body.documents ?? [];
      const seen = { path: new URL(request.url).pathname, headers: request.headers, body, texts, at: Date.now() };
      mock.requests.push(seen);
      mock.mostInFlight = Math.max(mock.mostInFlight, ++inFlight);
      return respond(seen).finally(() => inFlight--);
    },
  });
  const mock = {
    origin: server.url.origin,
    requests: [] as Seen[],
    mostInFlight: 0,
    answer: "",
    intercept: undefined as ((seen: Seen) => Response | undefined | Promise<Response | undefined>) | undefined,
    url: (name: string) => `${server.url.origin}/${name}${name === "cohere" || name === "ollama" ? "" : "/v1"}`,
    settings: (name: string, more = {}) => ({
      name,
      base_url: mock.url(name),
      api_key: name === "ollama" ? undefined : KEY,
      ...more,
    }),
    [Symbol.dispose]: () => void server.stop(true),
  };
  return mock;
}
