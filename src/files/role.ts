/** What a file is for, going by its path. */
export type Role = "main" | "test" | "example" | "peripheral";

const TEST_FOLDER =
  /(^|\/)(tests?|__tests__|specs?|testdata|test[-_][\w-]+|[\w.-]+[-_.]tests?|e2e|(__)?(fixtures|mocks|snapshots)(__)?)\//i;
const TEST_FOLDER_BY_CASE = /[a-z](Tests?|Specs)\//;
const TEST_FILE =
  /(^|\/)(test[-_][^/]*|conftest\.py|tests?\.\w+)$|[-_.](tests?|spec|unittest|test-d)\.\w+$|[a-z0-9](Tests?|Spec|TestCase|IT)\.\w+$/;
const EXAMPLE = /(^|\/)_?(examples?|samples?|demos?|docs?_src|docs?\/(code|snippets)|bench(es|marks?)?|playground)\//i;
const PERIPHERAL =
  /(^|\/)(_?compat|legacy|deprecated|third[-_]?party|vendored|deps|locales?|i18n|\.[^/]+)\/|(^|\/)(change(log|s)|history|news|release[-_]?notes|licen[cs]e|copying|authors)(\.(md|rst|txt|adoc))?$|\.d\.[cm]?ts$/i;

/** Docs under a language's code, or a README with one, repeat the originals in another language. */
const TRANSLATION =
  /(^|\/)(docs?|content)\/(de|es|fa|fr|he|it|ja|ko|pl|pt|ru|tr|uk|vi|zh)([-_]\w+)?\/|readme[-_.](?!en)[a-z]{2}([-_]\w+)?\.\w+$/i;

export function roleOf(path: string): Role {
  if (TEST_FILE.test(path) || TEST_FOLDER.test(path) || TEST_FOLDER_BY_CASE.test(path)) return "test";
  if (EXAMPLE.test(path)) return "example";
  return (PERIPHERAL.test(path) || TRANSLATION.test(path)) && !path.startsWith(".probe/") ? "peripheral" : "main";
}

const TOOLING =
  /^(?:docs?|website|site|scripts?|tools?|contrib|ci|misc|hack|build|release|debian|packaging|support)\/|(^|\/)(?:fuzz\w*|third[-_]?party|3rdparty|_?vendor(?:ed)?|externs?|externals|\.[^/]+)\/|(^|\/)(?:setup\.py|conf\.py|noxfile\.py|versioneer\.py|(?:gulp|grunt|make|rake|docker)file[^/]*|cmakelists\.txt|[^/]*\.(?:config\.\w+|cmake|gradle|sh|bat|ps1|d\.[cm]?ts)|[^/]*-\d+\.\d+[^/]*\.js)$/i;

/** Whether code builds, documents or is borrowed by a project, rather than being what its users run. */
export function isTooling(path: string): boolean {
  return TOOLING.test(path);
}

/** Whether the file is a form for reports or pull requests, whose words every report repeats. */
export function isTemplate(path: string): boolean {
  return /(issue|pull_request|merge_request|discussion)[-_]?templates?\b|(^|\/)(bug[-_]report|feature[-_]request)\.(md|ya?ml)$/i.test(
    path,
  );
}

/** Whether a document's name or folder says that it records why something is as it is. */
export function isDecisionRecord(path: string): boolean {
  return /(^|[^a-z])(adrs?|rfcs?|faq)([^a-z]|$)|decision|design|rationale|architecture/i.test(path);
}

/** Files whose folder says what they are about. */
const ANONYMOUS = /^(index|mod|lib|main|__init__|readme)$/i;

/** The name that says what a file is about, without its extension, and the folders above that name. */
export function nameAndFolders(path: string): { name: string; folders: string } {
  const steps = path.split("/");
  const stem = (steps.pop() ?? "").replace(/(?<=.)\.[^.]*$/, "");
  return { name: ANONYMOUS.test(stem) ? (steps.pop() ?? stem) : stem, folders: steps.join("/") };
}
