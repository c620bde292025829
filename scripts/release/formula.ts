import { description, license, version } from "../../package.json";
import type { Target } from "../build/targets.ts";

export interface Download {
  target: Target;
  url: string;
  sha256: string;
}

function systemBlock(system: string, downloads: Download[]): string[] {
  const processors = downloads.map(
    ({ target, url, sha256 }) => `    on_${target.arch === "x64" ? "intel" : "arm"} do
      url "${url}"
      sha256 "${sha256}"
    end`,
  );
  return downloads.length > 0 ? [`  on_${system} do\n${processors.join("\n")}\n  end\n`] : [];
}

export function homebrewFormula(downloads: Download[], homepage: string): string {
  const on = (platform: string) => downloads.filter(({ target }) => target.platform === platform);
  return `class Probe < Formula
  desc "${description}"
  homepage "${homepage}"
  version "${version}"
  license "${license}"

${[...systemBlock("macos", on("darwin")), ...systemBlock("linux", on("linux"))].join("\n")}
  def install
    bin.install "probe"
    doc.install "THIRD-PARTY-NOTICES"
    generate_completions_from_executable(bin/"probe", "completions")
  end

  def caveats
    "To let your coding agent use probe, run: probe install"
  end

  test do
    (testpath/"project/retries.md").write "A failed upload is tried again after a growing pause."
    output = shell_output("#{bin}/probe search 'retry with backoff' --mode vector --json --root #{testpath}/project")
    assert_equal "retries.md", JSON.parse(output)["results"][0]["file"]
  end
end
`;
}
