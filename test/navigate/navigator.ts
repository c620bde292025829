import { findReferences } from "../../src/navigate/references.ts";
import { Sources } from "../../src/navigate/sources.ts";
import { calls } from "../../src/operations/calls.ts";
import { definitions } from "../../src/operations/definitions.ts";
import { navigate } from "../../src/operations/navigation.ts";
import { references } from "../../src/operations/references.ts";
import { Workspace } from "../../src/project/workspace.ts";
import { project } from "../support/project.ts";

/** The navigation operations over a real index of these files, in this process. Hold it with `using`. */
export function navigator(files) {
  const { root, home } = project(files);
  const outerConfig = process.env.XDG_CONFIG_HOME;
  process.env.XDG_CONFIG_HOME = home;
  const workspace = new Workspace({ root });
  const run =
    (operation) =>
    (symbol, more = {}) =>
      operation.run(workspace, operation.input.parse({ symbol, ...more }), {});
  const self = {
    def: run(definitions),
    refs: run(references),
    calls: run(calls),
    /** `refs --all` that may do only this much work. */
    refsWithin: (work, symbol) =>
      navigate(workspace, { symbol }, {}, ({ index }, question) =>
        findReferences(new Sources(index, undefined, work), question, 1, [], true),
      ),
    /** "file:line" of each definition. */
    places: async (...args) => (await self.def(...args)).results.map((one) => `${one.file}:${one.start_line}`),
    /** "file:line kind" of each reference, with "?" if it is uncertain. */
    uses: async (...args) =>
      (await self.refs(...args)).results.map(
        (one) => `${one.file}:${one.start_line} ${one.kind}${one.uncertain ? "?" : ""}`,
      ),
    [Symbol.dispose]() {
      workspace.close();
      if (outerConfig === undefined) delete process.env.XDG_CONFIG_HOME;
      else process.env.XDG_CONFIG_HOME = outerConfig;
    },
  };
  return self;
}
