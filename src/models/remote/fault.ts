/** Sorts what goes wrong with a request by what can be done about it, and words it for the user. */
import * as z from "zod";
import { codeOf, messageOf, ProbeError } from "../../runtime/errors.ts";
import type { Endpoint } from "./endpoint.ts";

type Kind =
  /** Only the user can cure it. */
  | "fatal"
  /** Every request has to wait. */
  | "rate-limit"
  /** It may pass. If it does not, the texts may be the cause. */
  | "passing"
  /** The same request would fail again, but one with fewer or other texts may not. */
  | "request"
  /** As "request", and the server says that the size is the cause. */
  | "size";

export class Fault extends ProbeError {
  constructor(
    readonly kind: Kind,
    /** What happened, without the cure. */
    readonly reason: string,
    cure: string,
    readonly retryAfterMs?: number,
  ) {
    super(`${reason}; ${cure}`);
  }
}

const TOO_LARGE =
  /too (long|large|big|many tokens)|context (length|size|window)|(exceed|max|less than).{0,60}(token|length|character)|(token|length).{0,60}(exceed|limit)/i;

const checkSettings = ({ role }: Endpoint) => `check base_url and model under providers.${role}`;
const unreachable = (endpoint: Endpoint, otherwise: string) =>
  endpoint.service.cures?.(endpoint).unreachable ?? otherwise;

export function statusFault(endpoint: Endpoint, { status, headers }: Response, body: string): Fault {
  const said = endpoint.quote(serverMessage(body));
  const reason = `${endpoint.label} answered ${status}${said && ` (${said})`}`;
  if (status < 400) {
    const target = URL.parse(headers.get("location") ?? "", endpoint.url.href);
    const redirects = `${endpoint.label} redirects to ${endpoint.quote(target?.origin ?? "another address")}`;
    return new Fault(
      "fatal",
      redirects,
      unreachable(endpoint, "probe follows no redirect, so give the final address as base_url"),
    );
  }
  // These replies often hold the key's first and last characters, so they are not quoted.
  if (status === 401 || status === 498) {
    return new Fault("fatal", `${endpoint.label} refused the API key (${status})`, endpoint.keyCure);
  }
  // A firewall in front of the provider also answers 403, to text that looks like an attack.
  if (status === 403) return new Fault("request", reason, endpoint.keyCure);
  if (status === 407)
    return new Fault("fatal", "The proxy wants a user and password (407)", "put them in its URL in HTTPS_PROXY");
  if (status === 402 || body.includes("insufficient_quota"))
    return new Fault("fatal", reason, "check the account's billing");
  if ([404, 405, 410, 501].includes(status)) {
    const usual = `${checkSettings(endpoint)} (a base URL looks like ${endpoint.service.defaultUrl})`;
    return new Fault("fatal", reason, endpoint.service.cures?.(endpoint).notFound ?? usual);
  }
  // A request over the whole allowance for a minute never passes, however long it waits.
  if (status === 429 && !/request too large/i.test(said)) {
    return new Fault("rate-limit", reason, "try again later, or raise the account's rate limit", retryAfter(headers));
  }
  if (status === 413 || (status <= 500 && TOO_LARGE.test(said)))
    return new Fault("size", reason, "choose a model with a longer input");
  if (status === 408 || status === 409 || status >= 500) {
    return new Fault("passing", reason, unreachable(endpoint, "try again later"), retryAfter(headers));
  }
  return new Fault("request", reason, `check the settings under providers.${endpoint.role}`);
}

export function networkFault(endpoint: Endpoint, error: unknown): Fault {
  const code = codeOf(error) ?? "";
  const cause = endpoint.quote(code || messageOf(error));
  if (/CERT|SELF_SIGNED|VERIFY|ALTNAME/.test(code)) {
    const cure = "if it comes from your own authority, set NODE_EXTRA_CA_CERTS to that authority's PEM file";
    return new Fault("fatal", `The certificate of ${endpoint.label} is not trusted (${cause})`, cure);
  }
  const proxy = [`${endpoint.url.protocol.slice(0, -1)}_proxy`]
    .flatMap((name) => [name, name.toUpperCase()])
    .find((name) => process.env[name]);
  const cure = unreachable(endpoint, `check the connection and providers.${endpoint.role}.base_url`);
  const reason = `Cannot reach ${endpoint.label} (${cause}${proxy ? `; ${proxy} is set` : ""})`;
  // A server that has answered may be restarting. One that was never there is not worth a search's wait.
  const isAbsent = !endpoint.hasAnswered && /REFUSED|NOTFOUND/i.test(code);
  return new Fault(isAbsent ? "fatal" : "passing", reason, cure);
}

export function timeoutFault(endpoint: Endpoint, ms: number): Fault {
  const reason = `${endpoint.label} was silent for ${ms / 1000} s`;
  return new Fault("request", reason, unreachable(endpoint, "try again later"));
}

/** The call succeeded, but its reply is not what the API promises. */
export function replyFault(endpoint: Endpoint, what: string): Fault {
  return new Fault("request", `${endpoint.label} sent ${what}`, unreachable(endpoint, checkSettings(endpoint)));
}

const Message = z.object({ message: z.string() }).transform(({ message }) => message);
const ErrorBody = z.union([
  z.object({ error: z.union([z.string(), Message]) }).transform(({ error }) => error),
  z.object({ detail: z.string() }).transform(({ detail }) => detail),
  Message,
]);

/** The message in an error's body, in whichever field this server puts it. */
export function errorIn(json: unknown): string | undefined {
  return ErrorBody.safeParse(json).data;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function serverMessage(body: string): string {
  if (body.trimStart().startsWith("<")) return /<title>([^<]*)/i.exec(body)?.[1] ?? "";
  return errorIn(parseJson(body)) ?? body;
}

function retryAfter(headers: Headers): number | undefined {
  const after = headers.get("retry-after") ?? "";
  const waits = [
    Number.parseFloat(headers.get("retry-after-ms") ?? ""),
    /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now(),
    Number.parseFloat(headers.get("x-ratelimit-reset") ?? "") * 1000 - Date.now(),
  ];
  return waits.find((ms) => ms >= 0);
}
