import probe from "../../plugin/skills/probe/SKILL.md" with { type: "text" };
import reindex from "../../plugin/skills/reindex/SKILL.md" with { type: "text" };
import sleep from "../../plugin/skills/sleep/SKILL.md" with { type: "text" };
import welcome from "../../plugin/skills/welcome/SKILL.md" with { type: "text" };

export const SKILLS: Record<string, string> = { probe, welcome, sleep, reindex };
