/** What a file is for, going by its path. */
export type Role = "main" | "test" | "example" | "peripheral";

const TEST_FOLDER =
  /(^|\/)(tests?|__tests__|specs?|testdata|test[-_][\w-]+|[\w.-]+[-_.]tests?|e2e|(__)?(fixtures|mocks|snapshots)(__)?)\//i;
const TEST_FOLDER_BY_CASE = /[a-z](Tests?|Specs)\//;
const TEST_FILE =
  /(^|\/)(test[-_][^/]*|conftest\.py|tests?\.\w+)$|[-_.](tests?|spec|unittest|test-d)\.\w+$|[a-z0-9](Tests?|Spec|TestCase|IT)\.\w+$/;
const EXAMPLE = /(^|\/)_?(examples?|samples?|demos?|docs?_src|bench(es|marks?)?|playground)\//i;
const PERIPHERAL =
  /(^|\/)(_?compat|legacy|deprecated|third[-_]?party|vendored|deps|locales?|i18n|\.[^/]+)\/|(^|\/)(change(log|s)|history|news|release[-_]?notes|licen[cs]e|copying|authors)(\.(md|rst|txt|adoc))?$|\.d\.[cm]?ts$/i;

export function roleOf(path: string): Role {
  if (TEST_FILE.test(path) || TEST_FOLDER.test(path) || TEST_FOLDER_BY_CASE.test(path)) return "test";
  if (EXAMPLE.test(path)) return "example";
  return PERIPHERAL.test(path) && !path.startsWith(".probe/") ? "peripheral" : "main";
}
