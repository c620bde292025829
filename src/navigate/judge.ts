/** Whether an occurrence of a name is a reference to the definitions that were asked about. */
import { isFunction } from "../chunk/code/outline.ts";
import { mayBeNarrowed } from "./resolve/flow.ts";
import { isStructural, kinOf, mayExtend, mayImplement } from "./resolve/kin.ts";
import { mayMean, type Resolution, resolveUse } from "./resolve/resolution.ts";
import type { Resolver } from "./resolve/resolver.ts";
import { identity, isExtension, nameNode } from "./resolve/sites.ts";
import { isMember, type Site, type Source } from "./source.ts";
import { lastName } from "./syntax/expression.ts";
import type { Occurrence, Use } from "./syntax/occurrences.ts";
import type { Target } from "./target.ts";

export type Verdict =
  | { is: "reference"; use: Use; sure: boolean; sites: Site[] }
  /** It declares what was asked about. */
  | { is: "definition" }
  /** It means something else, or is a keyword. */
  | { is: "unrelated" }
  | { is: "comment" | "string" | "other language" | "undefined member" };

export interface Judge {
  verdictOn(source: Source, occurrence: Occurrence): Verdict;
  isMeant(resolution: Resolution): boolean;
}

const UNRELATED: Verdict = { is: "unrelated" };
/** With more definitions than this, whatever may be a use of any member is taken for one, unchecked. */
const MAX_COMPARED = 50;

/** pytest hands a fixture to whatever has a parameter of its name. */
function isFixture({ source, definition }: Site): boolean {
  return source.language === "python" && /@[\w.]*fixture\b/.test(source.text.slice(definition.lead, definition.start));
}

/** The project does not define the name: every use counts that is not of a local variable. */
function judgeByName(resolver: Resolver, { label }: Target): Judge {
  const qualifier = label.split(/\W+/).filter(Boolean).at(-2);
  function verdictOn(source: Source, { mention, uses }: Occurrence): Verdict {
    for (const use of uses) {
      const { found } = resolveUse(resolver, source, use);
      if (found.length > 0 && (qualifier || found.every(({ site }) => site.definition.implicit === "local"))) continue;
      const isQualified = !qualifier || (use.meaning.op === "member" && lastName(use.meaning.of) === qualifier);
      return { is: "reference", use, sure: isQualified && !use.isGarbled && use.meaning.op !== "unknown", sites: [] };
    }
    return mention ? { is: mention } : UNRELATED;
  }
  return { verdictOn, isMeant: ({ found }) => found.length === 0 };
}

export function judgeFor(resolver: Resolver, target: Target): Judge {
  const { sites } = target;
  if (sites.length === 0) return judgeByName(resolver, target);
  const wanted = new Set(sites.map(identity));
  const twins = new Set(sites.map(({ source, definition }) => `${source.path}\0${definition.symbol}`));
  const families = new Set(sites.map(({ source }) => source.dialect.family));
  // Definitions that differ in none of these ways get the same answers.
  const kinds = [
    ...new Map(
      sites.map((site) => [`${site.source.path} ${site.definition.kind} ${site.definition.local}`, site]),
    ).values(),
  ];
  const members = sites.filter(isMember);
  const compared = members.slice(0, MAX_COMPARED);
  const kin = new Set(compared.flatMap((site) => resolver.ask(site.source, () => kinOf(resolver, site))));
  const hasMethod = members.some(({ definition }) => isFunction(definition.kind));
  const extensions = sites.filter(isExtension);
  const hasFixture = sites.some(isFixture);

  const isWanted = (site: Site) =>
    wanted.has(identity(site)) || (target.isBareName && site.definition.implicit === "member");
  // An import of TypeScript's `const A` is one of `interface A` too.
  const isTwin = ({ source, definition }: Site) =>
    !definition.local && !isMember({ source, definition }) && twins.has(`${source.path}\0${definition.symbol}`);

  function mayReach(source: Source, use: Use, { found, foreign }: Resolution): boolean {
    if (use.meaning.op === "member" && use.meaning.of.op === "super") return false;
    if (
      foreign.some(
        (one) =>
          (use.form !== "bare" && extensions.some((site) => mayExtend(site, one))) ||
          compared.some((site) => mayImplement(resolver, site, one)),
      )
    )
      return true;
    return found.some(({ site, context }) => {
      if (site.source.dialect.family !== source.dialect.family || !isMember(site)) return false;
      if (members.length > MAX_COMPARED || (hasMethod && isStructural(site))) return true;
      return kinOf(resolver, site, context.self).some((one) => kin.has(one) || wanted.has(one));
    });
  }

  function verdictOnUse(source: Source, start: number, use: Use): Verdict {
    const resolution = resolveUse(resolver, source, use);
    const { found, foreign, isOpen } = resolution;
    if (!families.has(source.dialect.family))
      return isOpen && use.form !== "key" ? { is: "other language" } : UNRELATED;
    const meant = found.map(({ site }) => site);
    if (meant.some(isWanted)) {
      const sure = !isOpen && foreign.length === 0 && meant.every((site) => isWanted(site) || isTwin(site));
      return { is: "reference", use, sure, sites: meant };
    }
    const isPossible =
      ((isOpen || mayBeNarrowed(source, start, use)) && kinds.some((site) => mayMean(source, start, use, site))) ||
      resolver.ask(source, () => mayReach(source, use, resolution));
    if (isPossible) return { is: "reference", use, sure: false, sites: kinds };
    // A macro may have made the method that was asked for, and a function of that name was found in its place.
    const isLost = use.kind === "call" && use.form === "member" && isOpen && found.length + foreign.length === 0;
    return isLost && target.isBareName ? { is: "undefined member" } : UNRELATED;
  }

  function verdictOn(source: Source, { name, start, mention, declares, uses }: Occurrence): Verdict {
    if (mention) return { is: mention };
    const isOwn = declares && wanted.has(identity({ source, definition: declares }));
    if (isOwn && (!declares.implicit || sites.some(({ definition }) => definition === declares)))
      return { is: "definition" };
    const verdicts = uses.map((use) => verdictOnUse(source, start, use));
    const best =
      verdicts.find((one) => one.is === "reference" && one.sure) ?? verdicts.find((one) => one !== UNRELATED);
    if (
      best ||
      !hasFixture ||
      !declares ||
      !/parameter/.test(nameNode({ source, definition: declares }).parent?.type ?? "")
    )
      return best ?? UNRELATED;
    return {
      is: "reference",
      use: { kind: "read", form: "bare", meaning: { op: "name", name, at: start, space: "any" } },
      sure: false,
      sites: [],
    };
  }

  return {
    verdictOn,
    isMeant: ({ found, isOpen }) => found.some(({ site }) => isWanted(site)) || (isOpen && found.length === 0),
  };
}
