/** The system whose clients are set up. It is passed in, so that each platform's paths can be tested on any. */
import { isAbsolute, join } from "node:path";
import { homeFolder } from "../../runtime/folders.ts";

export interface Host {
  platform: NodeJS.Platform;
  home: string;
  env: Record<string, string | undefined>;
}

export function thisHost(): Host {
  return { platform: process.platform, home: homeFolder(), env: process.env };
}

export function xdgConfigFolder({ home, env: { XDG_CONFIG_HOME: moved } }: Host): string {
  return moved && isAbsolute(moved) ? moved : join(home, ".config");
}

/** Where desktop applications keep their settings. */
export function applicationsFolder(host: Host): string {
  if (host.platform === "darwin") return join(host.home, "Library/Application Support");
  if (host.platform === "win32") return host.env.APPDATA || join(host.home, "AppData/Roaming");
  return xdgConfigFolder(host);
}
