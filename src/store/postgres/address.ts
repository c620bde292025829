/** Where the team store is. Whatever a server or a library says of it passes through `hide` before it is shown. */
import { unescape as unescapeUrl } from "node:querystring";
import { ProbeError } from "../../runtime/errors.ts";

export interface Address {
  options: Bun.SQL.PostgresOrMySQLOptions;
  /** Such as "db.example.com:5432/probe". */
  label: string;
  hide(text: string): string;
}

function isWellEncoded(url: URL): boolean {
  // A bare /, ? or # in the password ends the host early, and would make the password a part of what is shown.
  if (`${url.pathname}${url.hash}${[...url.searchParams.keys()]}`.includes("@")) return false;
  return !/%(?![\da-f]{2})/i.test(url.username + url.password + url.pathname);
}

export function addressOf(given: string): Address {
  const url = URL.parse(given);
  if (!url || !isWellEncoded(url)) {
    throw new ProbeError(
      "The team store's URL cannot be read; write it like postgres://user:password@host:5432/database, with any / ? # or % in the password percent-encoded",
    );
  }
  const query = url.searchParams;
  const secrets = [unescapeUrl(url.password), url.password, query.get("password"), query.get("sslpassword")];
  const namesTls = ["sslmode", "ssl", "tls", "sslrootcert"].some((key) => query.has(key)) || process.env.PGSSLMODE;
  const database = query.get("dbname") ?? unescapeUrl(url.pathname.slice(1));
  return {
    options: {
      url: given,
      // Bun would let PGDATABASE, which is set for some other database, beat the URL.
      ...(database && { database }),
      // As with psql. Bun's own default is never to try TLS.
      ...(!namesTls && { tls: "prefer" }),
    },
    label: `${query.get("host") ?? url.host}/${database}`,
    hide: (text) => secrets.reduce<string>((shown, secret) => (secret ? shown.replaceAll(secret, "***") : shown), text),
  };
}
