import type { CommandEntry } from "../command.ts";

export const SETUP_COMMANDS: Record<string, CommandEntry> = {
  install: { summary: "Register probe with your coding agent", load: () => import("./install.ts") },
  uninstall: { summary: "Take probe out of your coding agent", load: () => import("./uninstall.ts") },
  skills: {
    summary: "Install or remove the skills for searching and project memory",
    load: () => import("./skills.ts"),
  },
  doctor: { summary: "Check the set-up, and name the cure for each fault", load: () => import("./doctor.ts") },
  smoke: { summary: "Index and search a temporary project, end to end", load: () => import("./smoke.ts") },
};
