/** Finds in the project the files and lines that a query names. */
import { basename } from "node:path";
import type { Catalog } from "../../store/catalog.ts";
import { definitionTerm, textOfFile } from "../../store/chunks.ts";
import { definitionsAround, outlineOf, type StoredDefinition } from "../../store/outlines.ts";
import type { Store } from "../../store/store.ts";
import { unqualified } from "../../text/terms.ts";
import type { Frame } from "../query/frames.ts";

/** A frame of a trace, as it lies in the project today. */
export interface Place {
  slot: number;
  line: number;
  definition: StoredDefinition | undefined;
}

/** Files that go by their folder's name when imported. */
const FOLDER_MODULES = new Set(["__init__", "index", "mod"]);
/** What follows one of these is a path inside some package, which may be this project, installed. */
const INSTALLED = /^.*(?:(?:site|dist)-packages|node_modules|vendor|\.egg|gems|pkg\/mod|registry\/src\/[^/]+)\//;
const RUNTIME =
  /^\/?(?:internal\/|java\/|javax\/|jdk\/|sun\/|rustc\/)|\/lib(?:64)?\/(?:python[\d.]*|ruby)\/|\/go\/src\/(?!\w+\.)|\/usr\/include\//i;
const MOST_PLACES = 12;
const MOST_FILES_OF_A_NAME = 30;

interface Known {
  slot: number;
  /** Its folders, then its name without the extension. */
  steps: string[];
  extension: string;
}

function stepsOf(path: string): Omit<Known, "slot"> {
  const [, stem = path, extension = ""] = /^(.*[^/])\.([^./]+)$/.exec(path) ?? [];
  return { steps: stem.split("/").filter(Boolean), extension };
}

const byName = new WeakMap<Catalog, Map<string, number[]>>();

function filesNamed(catalog: Catalog, name: string): Known[] {
  const paths = catalog.paths();
  let slots = byName.get(catalog);
  if (!slots) {
    slots = new Map();
    for (const [slot, path] of paths.entries()) {
      const stem = basename(path).replace(/(?<=.)\.[^.]+$/, "");
      for (const key of FOLDER_MODULES.has(stem) ? [stem, path.split("/").at(-2) ?? ""] : [stem])
        slots.get(key)?.push(slot) ?? slots.set(key, [slot]);
    }
    byName.set(catalog, slots);
  }
  return (slots.get(name) ?? []).map((slot) => ({ slot, ...stepsOf(paths[slot] ?? "") }));
}

function sharedEnd(a: string[], b: string[]): number {
  let count = 0;
  while (count < a.length && a.at(-1 - count) === b.at(-1 - count)) count++;
  return count;
}

/**
 * How surely each file is meant by what looks like a path or a module: 1 for its name with the extension or with a
 * folder, shared among the files that fit equally well.
 */
export function mentionedFiles(catalog: Catalog, paths: string[][]): Record<"path" | "module", Map<number, number>> {
  const found = { path: new Map<number, number>(), module: new Map<number, number>() };
  for (const steps of paths) {
    for (let end = steps.length; end > 0; end--) {
      const written = steps.slice(0, end);
      const fits = filesNamed(catalog, written.at(-1) ?? "").map(({ slot, steps: own, extension }) => {
        const isPath = steps[end] === extension && own.at(-1) === written.at(-1);
        const shared = sharedEnd(own.at(-1) === written.at(-1) ? own : own.slice(0, -1), written);
        return { slot, isPath, fit: shared + Number(isPath) };
      });
      const best = Math.max(2, ...fits.map(({ fit }) => fit));
      const meant = fits.filter(({ fit }) => fit === best);
      for (const { slot, isPath } of meant) {
        const shares = found[isPath ? "path" : "module"];
        shares.set(slot, Math.max(shares.get(slot) ?? 0, 1 / meant.length));
      }
      if (meant.length > 0) break;
    }
  }
  return found;
}

/** The definitions that a frame's name may mean, and how many of its parts they bear out. */
function namedIn(outline: StoredDefinition[], name: string[]): { definitions: StoredDefinition[]; shared: number } {
  // Constructors go by a word of their own in a trace, and by their class's name in the source.
  const isConstructor = /^(?:c?ctor|(?:cl)?init)$/.test(name.at(-1) ?? "");
  const forms = isConstructor ? [name, [...name.slice(0, -1), name.at(-2) ?? ""]] : [name];
  const fits = outline.map(({ symbol }) => Math.max(...forms.map((form) => sharedEnd(symbol.split("."), form))));
  const shared = fits.reduce((most, fit) => Math.max(most, fit), 0);
  return { definitions: shared > 0 ? outline.filter((_, at) => fits[at] === shared) : [], shared };
}

function nearest<T>(items: T[], distance: (item: T) => number): T | undefined {
  return items.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** The name outlasts edits better than the line's text does, and that better than its number. */
function placeIn(store: Store, file: number, outline: StoredDefinition[], frame: Frame): Omit<Place, "slot"> {
  const given = frame.line ?? 1;
  const { definitions } = namedIn(outline, frame.name);
  const lines = frame.code ? textOfFile(store, file).split("\n") : [];
  const quoted = lines.flatMap((text, at) => (text.trim() === frame.code ? at + 1 : []));
  const inNamed = quoted.filter((line) => definitions.length === 0 || definitionsAround(definitions, line).length > 0);
  const found = nearest(inNamed, (line) => Math.abs(line - given));
  const wanted = found ?? given;
  const named = nearest(definitions, ({ firstLine, lastLine }) => Math.max(0, firstLine - wanted, wanted - lastLine));
  const line = named && (wanted < named.firstLine || wanted > named.lastLine) ? named.line : wanted;
  const definition = named ?? definitionsAround(outline, line).at(-1);
  return { line, definition };
}

/** How well a file fits a frame; 0 for not at all. A library has files of the same names as the project's. */
function fitOf({ steps, extension }: Known, outline: StoredDefinition[], { path = "", name }: Frame): number {
  const inPackage = INSTALLED.test(path) ? stepsOf(path.replace(INSTALLED, "")).steps : undefined;
  if (!inPackage && RUNTIME.test(path)) return 0;
  const written = stepsOf(path);
  const shared = sharedEnd(steps, written.steps);
  const named = namedIn(outline, name).shared;
  const isWhole = shared === steps.length || shared === written.steps.length;
  const isSameKind = extension === written.extension;
  const fits = inPackage
    ? shared >= inPackage.length || (shared === steps.length && shared > 1 && named > 0)
    : named > 0 || (isSameKind && (shared > 2 || (isWhole && (shared > 1 || name.length === 0))));
  return fits ? shared + named * 2 + Number(isWhole) + Number(isSameKind) : 0;
}

/** Innermost first. Frames of other programs and libraries are left out. */
export function placeFrames(store: Store, catalog: Catalog, frames: Frame[], mask: Uint8Array | undefined): Place[] {
  const outlines = new Map<number, StoredDefinition[]>();
  const outlineAt = (slot: number) =>
    outlines.getOrInsertComputed(slot, () => outlineOf(store, catalog.fileIds[slot] ?? 0));

  function candidatesFor(frame: Frame): { slot: number; fit: number }[] {
    if (frame.path === undefined) {
      const definers = catalog.postings(definitionTerm(unqualified(frame.name.join(".")))).chunks;
      const slots = [...new Set(Array.from(definers, (chunk) => catalog.slots[chunk] ?? 0))].slice(
        0,
        MOST_FILES_OF_A_NAME,
      );
      return slots.map((slot) => ({ slot, fit: Math.max(0, namedIn(outlineAt(slot), frame.name).shared - 1) }));
    }
    const { steps } = stepsOf(frame.path);
    return filesNamed(catalog, steps.at(-1) ?? "")
      .filter((file) => file.steps.at(-1) === steps.at(-1))
      .sort((a, b) => sharedEnd(b.steps, steps) - sharedEnd(a.steps, steps))
      .slice(0, MOST_FILES_OF_A_NAME)
      .map((file) => ({ slot: file.slot, fit: fitOf(file, outlineAt(file.slot), frame) }));
  }

  const places: Place[] = [];
  for (const frame of new Map(frames.map((frame) => [JSON.stringify(frame), frame])).values()) {
    const fitting = candidatesFor(frame).filter(({ fit }) => fit > 0);
    const slot = nearest(fitting, ({ fit }) => -fit)?.slot;
    if (slot === undefined || mask?.[slot] === 0) continue;
    places.push({ slot, ...placeIn(store, catalog.fileIds[slot] ?? 0, outlineAt(slot), frame) });
    if (places.length === MOST_PLACES) break;
  }
  return places;
}
