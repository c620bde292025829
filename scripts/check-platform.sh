#!/usr/bin/env bash
# Checks what a binary assumes about the system that it runs on: scripts/check-platform.sh BINARY
# Needs git, jq and npm; on Windows, run it in Git Bash. It works in a home folder of its own.
# shellcheck disable=SC2016 # The variables in single quotes are jq's.
set -euo pipefail

windows=false
[[ $OSTYPE != msys* && $OSTYPE != cygwin* ]] || windows=true
native() { if $windows; then cygpath -m "$1"; else echo "$1"; fi; }

scratch=$(mktemp -d)
trap 'cd / && rm -rf "$scratch"' EXIT
# Spaces and an ampersand, which cmd.exe would take for its own.
home="$scratch/Anna & Bob"
mkdir -p "$home/bin" "$home/AppData/Roaming" "$scratch/project" "$scratch/tmp"
cp "${1:?Name the binary}" "$home/bin/"
probe() { "$home/bin/probe" "$@"; }

HOME=$(native "$home")
TMPDIR=$(native "$scratch/tmp")
export HOME USERPROFILE=$HOME APPDATA=$HOME/AppData/Roaming LOCALAPPDATA=$HOME/AppData/Local
export TMPDIR TEMP=$TMPDIR TMP=$TMPDIR PROBE_BACKGROUND=0
unset XDG_CONFIG_HOME XDG_CACHE_HOME XDG_DATA_HOME CLAUDE_CONFIG_DIR GEMINI_CLI_HOME
cd "$scratch/project"
git init --quiet
echo "The numbat digs a burrow." >notes.md

check() { echo "Checking: $1"; }
# Fails, and shows the document, unless the jq condition holds for it.
holds() {
  local document
  document=$(cat)
  jq -e "$@" <<<"$document" >/dev/null || { echo "Not true: ${*: -1}"$'\n'"$document" >&2 && return 1; }
}
finds() { probe search numbat --mode keyword --json | holds --argjson files "$1" '[.results[].file] == $files'; }

check "sqlite-vec loads, and a worker's memory can be measured"
{ probe doctor --json || true; } |
  holds '[.checks[] | select(.name == "sqlite-vec" or .name == "Memory cap") | .status] == ["PASS", "PASS"]'

check "search by meaning works without the native ONNX Runtime, and leaves no temporary folder"
PROBE_ONNX_NATIVE=0 probe smoke --json | holds '.passed | index("search by meaning")'
[[ -z $(find "$scratch/tmp" -name 'probe-smoke-*') ]]

check "a link or a junction is not followed"
mkdir ../outside
echo "Another numbat" >../outside/other.md
node -e 'fs.symlinkSync(path.resolve("../outside"), "linked", "junction")'
finds '["notes.md"]'

check "a composed ignore pattern meets a decomposed folder as it does in git"
folder=$(printf 'cafe\314\201')
printf 'caf\303\251/\n' >.gitignore
mkdir "$folder"
echo "A wombat" >"$folder/menu.md"
by_git=$(git ls-files --others --exclude-standard -z | tr '\0' '\n' | grep -c menu.md || true)
probe list --json | holds --argjson count "$by_git" '[.files[].file | select(endswith("menu.md"))] | length == $count'

check "the index can be cleared and rebuilt while a server holds it"
request() { jq -cn --argjson id "$1" --arg method "$2" --argjson params "$3" '{jsonrpc: "2.0", $id, $method, $params}'; }
served() {
  request "$1" tools/call '{"name": "probe_search", "arguments": {"query": "numbat", "mode": "keyword"}}'
  for _ in {1..120}; do
    if grep -q "\"id\":$1[,}]" ../replies; then break; fi
    sleep 0.5
  done
  holds --slurp --argjson id "$1" '.[] | select(.id == $id) | .result | tostring | contains("burrow")' <../replies
}
: >../replies
{
  request 0 initialize '{"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "check", "version": "1"}}'
  echo '{"jsonrpc": "2.0", "method": "notifications/initialized"}'
  served 1
  probe clear --json | holds '.files_removed > 0'
  served 2
  node -e 'for (const file of [".probe/index.db", ".probe/index.db-wal"])
    if (fs.existsSync(file)) fs.writeFileSync(file, "damaged".repeat(1000), { flag: "r+" })'
  finds '["notes.md"]'
  served 3
} | probe mcp >>../replies

check "a claude that npm installed gets paths and JSON whole"
mkdir ../claude
echo '{"name": "claude", "version": "1.0.0", "bin": "claude.js"}' >../claude/package.json
cat >../claude/claude.js <<'SCRIPT'
#!/usr/bin/env node
if (process.argv[3] !== "add-json") process.exit(1);
require("fs").writeFileSync("../entry.json", process.argv.at(-1));
SCRIPT
npm install --global --offline --silent --prefix "$(native "$scratch/npm")" ../claude
PATH="$scratch/npm/bin:$scratch/npm:$PATH" probe install --client claude --force >/dev/null
holds '.command | test("Anna & Bob.bin.probe")' <../entry.json

check "GEMINI_CLI_HOME moves Gemini CLI's settings"
GEMINI_CLI_HOME=$HOME/moved probe install --client gemini --force >/dev/null
holds .mcpServers.probe <"$home/moved/.gemini/settings.json"

if $windows; then
  check "Claude Desktop's MSIX build is found in its package folder"
  package=$home/AppData/Local/Packages/Claude_pzs8sxrjxfjjc/LocalCache/Roaming/Claude
  mkdir -p "$package"
  probe install --client claude-desktop --force >/dev/null
  holds .mcpServers.probe <"$package/claude_desktop_config.json"
fi

echo "All hold"
