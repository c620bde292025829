import { expect, test } from "bun:test";
import { parseToml, removeTomlTable, setToml } from "../../src/setup/toml-edit.ts";

const TABLE = ["mcp_servers", "probe"];
const set = (text, key, value) => setToml(text, [...TABLE, key], value, "config.toml");

test("a value is replaced, and the comments and other keys stay", () => {
  const text = `# top\n[mcp_servers."probe"] # mine\n  command = "/old#1" # why\nargs = [\n  "a",\n]\ntimeout = 9\n`;
  expect(set(set(text, "command", "C:\\new"), "args", ["mcp"])).toBe(
    `# top\n[mcp_servers."probe"] # mine\n  command = "C:\\\\new" # why\nargs = [ "mcp" ]\ntimeout = 9\n`,
  );
});

test.each([
  "",
  'model = "x"\n',
  'model = "x"\r\n',
  'note = """\n[mcp_servers.probe]\ncommand = "no"\n"""\n',
  "[[a]]\nb = 1\n",
])("adding and removing the table gives back %j", (text) => {
  const added = set(set(text, "command", "/p"), "args", ["mcp"]);
  expect(parseToml(added, "f").mcp_servers).toEqual({ probe: { command: "/p", args: ["mcp"] } });
  expect(removeTomlTable(added, TABLE, "f")).toBe(text);
});

test("removal takes the subtables, and spares a server with a longer name and its comment", () => {
  const other = '# keep\n[mcp_servers.probe2]\ncommand = "b"\n';
  const text = `[mcp_servers.probe]\ncommand = "a"\n\n[mcp_servers.probe.env]\nK = "v"\n${other}`;
  expect(removeTomlTable(text, TABLE, "f")).toBe(other);
});

test("a table that cannot be edited line by line is refused", () => {
  expect(() => set('[mcp_servers]\nprobe = { command = "a", args = [] }\n', "command", "b")).toThrow("Cannot edit");
});

test("a fault is named without quoting the file", () => {
  expect(() => parseToml('key = "secret"\n[oops', "config.toml")).toThrow(/^(?!.*secret).*config.toml.*line 2/s);
});
