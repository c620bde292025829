/** Completion scripts, written from the commands' own definitions. */

export interface FlagOutline {
  name: string;
  short?: string;
  description: string;
  /** What follows the flag: nothing, any text, a path, or one of some words. */
  value: "none" | "text" | "path" | string[];
}

export interface CommandOutline {
  name: string;
  description: string;
  flags: FlagOutline[];
  /** The words that its first argument may be. Without any, paths are offered. */
  words: string[];
}

export const SHELLS = ["bash", "zsh", "fish"] as const;

const spellings = ({ name, short }: FlagOutline) => [`--${name}`, ...(short ? [`-${short}`] : [])];
const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** An empty reply falls back to paths, by `-o default`. */
function bash(commands: CommandOutline[]): string {
  const values = commands.flatMap(({ name, flags }) =>
    flags
      .filter(({ value }) => value !== "none")
      .map((flag) => {
        const patterns = spellings(flag).map((spelling) => `${name}:${spelling}`);
        return `      ${patterns.join("|")}) words=${quoted(Array.isArray(flag.value) ? flag.value.join(" ") : "")} ;;`;
      }),
  );
  const flags = commands.map((c) => `      ${c.name}) words=${quoted(c.flags.flatMap(spellings).join(" "))} ;;`);
  const words = commands
    .filter((c) => c.words.length > 0)
    .map((c) => `      ${c.name}:${c.name}) words=${quoted(c.words.join(" "))} ;;`);
  return `_probe() {
  local current=\${COMP_WORDS[COMP_CWORD]} words=
  if ((COMP_CWORD == 1)); then
    words=${quoted([...commands.map(({ name }) => name), "--help", "--version"].join(" "))}
  elif [[ $current == -* ]]; then
    case \${COMP_WORDS[1]} in
${flags.join("\n")}
    esac
  else
    case \${COMP_WORDS[1]}:\${COMP_WORDS[COMP_CWORD - 1]} in
${[...values, ...words].join("\n")}
    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _probe probe
`;
}

function zshFlag(flag: FlagOutline): string[] {
  const { value } = flag;
  const action = Array.isArray(value) ? `(${value.join(" ")})` : value === "path" ? "_files" : " ";
  const description = flag.description.replace(/[[\]\\:]/g, "\\$&");
  return spellings(flag).map((spelling) =>
    quoted(`*${spelling}[${description}]${value === "none" ? "" : `:${flag.name}:${action}`}`),
  );
}

function zsh(commands: CommandOutline[]): string {
  const cases = commands.map(({ name, flags, words }) => {
    const first = words.length > 0 ? [quoted(`1:argument:(${words.join(" ")})`)] : [];
    return `    ${name}) _arguments ${[...flags.flatMap(zshFlag), ...first, "'*:path:_files'"].join(" \\\n      ")} ;;`;
  });
  return `#compdef probe
_probe() {
  if ((CURRENT == 2)); then
    local -a subcommands=(
${commands.map(({ name, description }) => `      ${quoted(`${name}:${description}`)}`).join("\n")}
    )
    _describe command subcommands
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${cases.join("\n")}
  esac
}
# This file may be loaded from fpath, or sourced.
if [[ $funcstack[1] == _probe ]]; then _probe "$@"; else compdef _probe probe; fi
`;
}

function fish(commands: CommandOutline[]): string {
  const text = (value: string) => `'${value.replace(/['\\]/g, "\\$&")}'`;
  const lines = commands.flatMap(({ name, description, flags, words }) => {
    const within = `complete -c probe -n '__probe_command_is ${name}'`;
    return [
      `complete -c probe -n __fish_use_subcommand -f -a ${name} -d ${text(description)}`,
      ...(words.length > 0 ? [`${within} -f -a ${text(words.join(" "))}`] : []),
      ...flags.map(({ name, short, description, value }) => {
        const takes = Array.isArray(value)
          ? ` -x -a ${text(value.join(" "))}`
          : { none: "", text: " -x", path: " -r" }[value];
        return `${within} -l ${name}${short ? ` -s ${short}` : ""}${takes} -d ${text(description)}`;
      }),
    ];
  });
  return `function __probe_command_is
    set -l words (commandline -opc)
    test "$words[2]" = $argv[1]
end
${lines.join("\n")}
`;
}

export function completionScript(shell: (typeof SHELLS)[number], commands: CommandOutline[]): string {
  return { bash, zsh, fish }[shell](commands);
}
