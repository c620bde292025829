import type { Progress } from "../../runtime/task.ts";
import { isTerminal, STDERR, write } from "./output.ts";

/** Work that ends before the first time shows nothing. A log gets a line now and then; a terminal, one that it redraws. */
const TERMINAL_MS = { first: 300, every: 100 };
const LOG_MS = { first: 3000, every: 5000 };

let stage: { label: string; since: number; doneThen: number; nextAt: number } | undefined;
let isShown = false;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function describeProgress({ label, done, total, unit }: Progress, perSecond: number): string {
  const amount = (count: number) => (unit === "bytes" ? (count / 1e6).toFixed(1) : String(Math.round(count)));
  const pace =
    perSecond > 0 ? ` · ${amount(perSecond)}/s · ${duration(Math.max(0, total - done) / perSecond)} left` : "";
  return `${label} ${amount(done)}/${amount(total)} ${unit === "bytes" ? "MB" : unit}${pace}`;
}

export function showProgress(progress: Progress): void {
  const now = performance.now();
  if (stage?.label === progress.label && now < stage.nextAt) return;
  const timing = isTerminal(STDERR) ? TERMINAL_MS : LOG_MS;
  if (stage?.label !== progress.label) {
    stage = { label: progress.label, since: now, doneThen: progress.done, nextAt: now + timing.first };
    return;
  }
  stage.nextAt = now + timing.every;
  const line = describeProgress(progress, ((progress.done - stage.doneThen) * 1000) / (now - stage.since));
  isShown = timing === TERMINAL_MS;
  write(STDERR, isShown ? `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`);
}

export function clearProgress(): void {
  if (isShown) write(STDERR, "\r\x1b[K");
  isShown = false;
}
