/** Where a provider is reached and with which key. Whatever a server says passes through `quote` before it is shown. */
import { unescape as unescapeUrl } from "node:querystring";
import { ProbeError } from "../../runtime/errors.ts";
import { KEY_VARIABLES, modelOf, type Role } from "../catalog.ts";
import type { ProviderSettings } from "../types.ts";

/** What a provider's file says about its service. */
export interface Service {
  title: string;
  defaultUrl: string;
  /** The vendor's own variable for the base URL. */
  urlVariable?: string;
  /** Accepts the other ways in which users write this service's address. */
  normalize?(url: string): string;
  /** Cures that are particular to this service. */
  cures?(endpoint: Endpoint): { unreachable?: string; notFound?: string };
}

export interface Endpoint {
  service: Service;
  role: Role;
  model: string;
  /** Without any user name or password. */
  url: URL;
  /** Such as "OpenAI at api.openai.com". */
  label: string;
  headers: Record<string, string>;
  /** What to do when the server refuses the key. */
  keyCure: string;
  /** Makes a server's words fit to show: one short line, without secrets. */
  quote(text: string): string;
  /** No request is sent before this time: a rate limit holds for all of them. */
  pausedUntil: number;
  hasAnswered: boolean;
  /** How many requests have succeeded. */
  served: number;
}

export function endpointOf(service: Service, role: Role, settings: ProviderSettings): Endpoint {
  const url = baseUrl(service, role, settings);
  const variables = KEY_VARIABLES[settings.name];
  const variable = variables?.find((name) => process.env[name]?.trim());
  const key = (settings.api_key || (variable && process.env[variable]) || "").trim();
  const setting = `providers.${role}.api_key in the user settings`;
  const source = settings.api_key || !variable ? setting : variable;
  const setKey = `set ${variables ? `${variables[0]}, or ` : ""}${setting}`;
  // Servers of one's own often want no key.
  if (!key && variables && url.host === new URL(service.defaultUrl).host) {
    throw new ProbeError(`${service.title} needs an API key; ${setKey}`);
  }
  if (/[^ -~]/.test(key)) throw new ProbeError(`${source} holds characters that no API key has; set it again`);

  const password = unescapeUrl(url.password);
  const basic = url.username || password ? Buffer.from(`${unescapeUrl(url.username)}:${password}`).toBase64() : "";
  const authorization = basic ? `Basic ${basic}` : key && `Bearer ${key}`;
  const secrets = [key, basic, password, ...url.searchParams.values()].filter(Boolean);
  url.username = url.password = "";
  return {
    service,
    role,
    model: modelOf(role, settings),
    url,
    label: `${service.title} at ${url.host}`,
    headers: { "content-type": "application/json", ...(authorization && { authorization }) },
    keyCure: basic ? "check the user and password in base_url" : key ? `check ${source}` : setKey,
    quote: (text) => quote(text, secrets),
    pausedUntil: 0,
    hasAnswered: false,
    served: 0,
  };
}

function baseUrl(service: Service, role: Role, settings: ProviderSettings): URL {
  const given = (settings.base_url || process.env[service.urlVariable ?? ""] || "").trim() || service.defaultUrl;
  const url = URL.parse(service.normalize?.(given) ?? given);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  const source = settings.base_url ? `providers.${role}.base_url` : service.urlVariable;
  throw new ProbeError(`${source} is not an http or https URL; write it like ${service.defaultUrl}`);
}

/** The base URL's query stays, since some gateways want one on every call. */
export function urlOf({ url: base }: Endpoint, path: string): URL {
  const url = new URL(base);
  url.pathname = url.pathname.replace(/\/$/, "") + path;
  return url;
}

const QUOTED_LENGTH = 300;
/** Servers echo a key whole, escaped or in part. A word that shares this many characters with one is hidden. */
const TELLING_LENGTH = 8;

function quote(text: string, secrets: string[]): string {
  const pieces = secrets.flatMap((secret) =>
    Array.from({ length: Math.max(secret.length - TELLING_LENGTH + 1, 0) }, (_, i) =>
      secret.slice(i, i + TELLING_LENGTH),
    ),
  );
  const hide = (word: string) =>
    secrets.includes(word) || pieces.some((piece) => word.includes(piece)) ? "***" : word;
  const line = text
    .slice(0, QUOTED_LENGTH * 10)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[^ "'`,:;=()]+/g, hide)
    .trim();
  return line.length > QUOTED_LENGTH ? `${line.slice(0, QUOTED_LENGTH)}…` : line.replace(/\.$/, "");
}
