/** Word, Excel and PowerPoint files share a container: XML parts, which name each other through relationships. */
import { posix } from "node:path";
import { attributeOf, childOf, childrenOf, findAll, parseXml, type Take, type XmlElement } from "../xml.ts";
import { type Archive, linkedPart } from "../zip.ts";

export interface Part {
  /** Its root element. */
  parse(take?: Take): XmlElement;
  /** The part that a relationship's id names. */
  linked(id: string | undefined): Part | undefined;
  /** The parts that it is related to in one way, such as "styles". */
  related(type: string): Part[];
}

/** New features come with a second rendering for older programs. Reading both would double the text. */
function keepOneAlternative(element: XmlElement): void {
  const choice = childOf(element, "Choice");
  const fallback = childOf(element, "Fallback");
  const kept = !fallback || findAll(choice, "t").length > 0 ? choice : fallback;
  element.children = kept?.children ?? [];
}

function relationshipsOf(archive: Archive, name: string) {
  const root = parseXml(archive.read(posix.join(posix.dirname(name), "_rels", `${posix.basename(name)}.rels`)));
  const inner = childrenOf(root).filter((link) => attributeOf(link, "TargetMode") !== "External");
  return new Map(
    inner.map((link) => {
      const type = posix.basename(attributeOf(link, "Type") ?? "");
      return [attributeOf(link, "Id"), { type, target: linkedPart(name, attributeOf(link, "Target") ?? "") }];
    }),
  );
}

export function partOf(archive: Archive, name: string): Part {
  let known: ReturnType<typeof relationshipsOf> | undefined;
  const relationships = () => {
    known ??= relationshipsOf(archive, name);
    return known;
  };
  return {
    parse: (take) =>
      parseXml(archive.read(name), (element, parent) => {
        if (element.name === "AlternateContent") keepOneAlternative(element);
        return take?.(element, parent) ?? false;
      }),
    linked(id) {
      const link = relationships().get(id);
      return link && partOf(archive, link.target);
    },
    related: (type) =>
      [...relationships().values()].flatMap((link) => (link.type === type ? partOf(archive, link.target) : [])),
  };
}

export function mainPart(archive: Archive, usualName: string): Part {
  return partOf(archive, "").related("officeDocument")[0] ?? partOf(archive, usualName);
}

/** An element may have an `id` of its own beside this one, which has a prefix. */
export function relationshipId(element: XmlElement): string | undefined {
  return Object.entries(element.attributes).find(([key]) => key.endsWith(":id"))?.[1];
}
