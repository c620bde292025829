/** Words what goes wrong with the team store for the user. */
import { codeOf, messageOf, ProbeError } from "../../runtime/errors.ts";
import { clip } from "../../runtime/wording.ts";
import type { Address } from "./address.ts";

export class TeamStoreFault extends ProbeError {
  constructor(
    address: Address,
    /** Completes "The team store at … ", with the cure. */
    problem: string,
    /** PostgreSQL's SQLSTATE, or Bun's code. */
    readonly code = "",
  ) {
    super(`The team store at ${address.label} ${problem}`);
  }
}

export const UNDEFINED_TABLE = "42P01";
export const ASK_ADMINISTRATOR = "have an administrator run the script that `probe store schema` prints";

/** By SQLSTATE, or by Bun's code where the server said nothing. The first match counts. */
const KINDS: [code: RegExp, problem: string, cure: string][] = [
  [/^28/, "refused the user or password", "check them in store.url"],
  [/^3D000/, "has no such database", "create it, or check store.url"],
  [/^(42501|25006)/, "denied this role a permission", "see the grants at the end of `probe store schema`"],
  [/^42(P01|70[34]|883)/, "lacks a part of its schema", ASK_ADMINISTRATOR],
  [/^53/, "is out of resources", "tell its administrator"],
  [/TLS|SSL|CERT|SELF_SIGNED|VERIFY/, "failed the TLS check", "check sslmode and sslrootcert in store.url"],
  [/^(57P|08)|CONNECTION|ECONN|NOTFOUND|DNS/, "cannot be reached", "check that it runs, and store.url"],
];

export function faultOf(address: Address, error: unknown): TeamStoreFault {
  if (error instanceof TeamStoreFault) return error;
  const code = (error instanceof Bun.SQL.PostgresError && error.errno) || (codeOf(error) ?? "");
  const said = code.endsWith("REFUSED") ? "connection refused" : clip(address.hide(messageOf(error)), 300);
  if (/extension/.test(messageOf(error)))
    return new TeamStoreFault(
      address,
      `lacks the pgvector extension (${said}); install it on the server, and ${ASK_ADMINISTRATOR}`,
      code,
    );
  const [, problem = "failed", cure = "`probe doctor` checks it"] = KINDS.find(([codes]) => codes.test(code)) ?? [];
  return new TeamStoreFault(address, `${problem} (${said}); ${cure}`, code);
}
