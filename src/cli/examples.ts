export type Example = [line: string, purpose: string];

/** What each command's help ends with. A test runs every line in a shell, in this order, in a small project. */
// biome-ignore format: a line for each example
export const EXAMPLES: Record<string, Example[]> = {
  search: [
    ['probe search "how are failed requests retried"', "Ask in plain words"],
    ["probe search RetryPolicy --path src --lang ts", "Look for a name in part of the project"],
    ["probe search - < crash.log", "Find the code behind a trace or a bug report"],
    ['probe search --mode regex "TODO|FIXME" --vimgrep', "Every matching line"],
    ["probe search --like src/retry.ts:3", "Code like the definition there"],
    ['probe search "token lifetime" --where status=accepted', "Only documents with this metadata"],
  ],
  read: [
    ["probe read docs/guide.md:1-20", "Some lines of a file"],
    ["probe read --symbol RetryPolicy.delay -n", "A whole definition, with line numbers"],
  ],
  outline: [
    ["probe outline src/retry.ts", "A file's definitions, or a document's headings"],
    ["probe outline --max-tokens 1000", "A map of the project's most used definitions"],
  ],
  def: [
    ["probe def RetryPolicy.delay", "By name"],
    ["probe def src/client.ts:4:17", "What the name at this place means"],
  ],
  refs: [
    ["probe refs RetryPolicy", "Every use"],
    ["probe refs RetryPolicy.delay --kind call", "Only calls"],
  ],
  calls: [
    ["probe calls send", "Who calls it, and what it calls"],
    ["probe calls RetryPolicy.delay --depth 4", "Follow the calls further"],
  ],
  history: [
    ['probe history "why was the retry delay capped"', "Search messages and diffs"],
    ["probe history --at src/retry.ts:2-4", "The commits that changed these lines"],
    ["probe history retry --since \"2 weeks ago\" --path '\\.ts$'", "Recent commits to TypeScript files"],
  ],
  ask: [
    ['probe ask "how long does a retry wait?"', "Without a language model, it shows the passages"],
  ],
  index: [
    ["probe index", "Index everything, and wait for the embeddings"],
    ["probe index docs --full", "Read one folder again"],
  ],
  status: [
    ["probe status --json", "For a script"],
  ],
  list: [
    ["probe list '*.md'", "The indexed Markdown files"],
    ["probe list --skipped", "What is left out, and why"],
  ],
  ingest: [
    ["probe ingest ~/Downloads/spec.html --source vendor-spec", "A file from outside the project"],
    ["probe ingest ~/Downloads --source downloads", "Every document in a folder"],
    ['echo "Deploys freeze on Fridays" | probe ingest - --source freeze --meta team=ops', "A note, with metadata"],
  ],
  remove: [
    ["probe remove vendor-spec", "By the source that ingest was given"],
  ],
  clear: [
    ["probe clear", "The next search builds the index again"],
  ],
  watch: [
    ["probe watch", "Until Ctrl-C"],
  ],
  init: [
    ["probe init", "Choose from what this machine offers"],
    ["probe init --provider local --force", "Use the built-in model"],
  ],
  config: [
    ["probe config", "Every setting, and where it comes from"],
    ["probe config set search.top_k 5", "For this project"],
    ["probe config set search.max_tokens 2000 --global", "For all your projects"],
  ],
  projects: [
    ["probe projects add ~/code/billing", "Let searches reach another project"],
    ["probe projects remove billing", "Forget it"],
  ],
  store: [
    ["probe store schema > probe.sql", "The script that makes the tables, for an administrator to run"],
  ],
  install: [
    ["probe install --dry-run", "See what would change for Claude Code"],
    ["probe install --client gemini --instructions", "Register the server, and tell the agent about it"],
  ],
  uninstall: [
    ["probe uninstall --client gemini", "Undo what install did"],
  ],
  skills: [
    ["probe skills install", "For Claude Code, in this project"],
    ["probe skills install --client codex --global", "For Codex, in every project"],
  ],
  doctor: [
    ["probe doctor --no-network", "Check without calling a provider"],
  ],
  smoke: [
    ["probe smoke", "Check that this binary works here"],
  ],
  mcp: [
    ["probe mcp --replies text", "As install registers it"],
    ["probe mcp --root ~/code/billing", "Serve one project, wherever the client starts it"],
  ],
  completions: [
    ["probe completions bash > ~/.probe-completion.bash", "Then source that file in ~/.bashrc"],
  ],
};
