import { stringify } from "yaml";
import { LLM_PROVIDERS } from "../../models/catalog.ts";
import { EMBEDDING_CHOICES, RERANKER_CHOICES } from "./choices.ts";

const EXAMPLE = { embedding: { name: "local" }, reranker: { name: "none" }, llm: { name: "none" } };

/** A new settings file. Whatever was not chosen is a comment, so that the user's own settings still count. */
export function settingsTemplate(chosen: object): string {
  const providers =
    Object.keys(chosen).length > 0
      ? stringify({ providers: chosen })
      : stringify({ providers: EXAMPLE }).replace(/^(?=.)/gm, "# ");
  return `# probe's settings for this project. \`probe config\` shows those in force.

# Each provider has a name, and may have a model; embedding may also have dimensions.
#   embedding  ${EMBEDDING_CHOICES.join(", ")}
#   reranker   ${RERANKER_CHOICES.join(", ")}
#   llm        ${LLM_PROVIDERS.join(", ")} (writes the answers of \`probe ask\`)
# A hosted provider sees this project's text. Its key and address go in the environment or
# the user settings (\`probe config set KEY VALUE --global\`), never here.
${providers}
# index:
#   include: []             # only these globs; empty means every text file
#   exclude: []             # on top of .gitignore and .probeignore
#   max_file_mb: 2
#   max_document_mb: 100    # PDF and DOCX
#   background: true        # go on embedding after a search has answered

# search:
#   top_k: 10
#   max_tokens: 4096
#   keyword_weight: auto    # or from 0 (meaning only) to 1 (keywords only)

# metadata:                 # for --filter and --where
#   - { path: "docs/adr/**", set: { kind: decision } }
`;
}
