import { UsageError } from "../runtime/errors.ts";

const ISO = /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?)?)?$/i;
const AGO = /^(\d{1,4})[ .]?(hour|day|week|month|year)s?(?:[ .]ago)?$/i;
const HOURS: Record<string, number> = { hour: 1, day: 24, week: 7 * 24, month: 30.44 * 24, year: 365.25 * 24 };

/** As seconds, a larger number lies past the year 5000, so it is milliseconds. */
const MOST_SECONDS = 1e11;

/** The first and last second of the year, month, day or moment that a text names. NaN if it names none. */
function spanOf(text: string): [first: number, last: number] {
  const moment = (seconds: number): [number, number] => [Math.floor(seconds), Math.floor(seconds)];
  const [, count, unit = ""] = AGO.exec(text) ?? [];
  if (count) return moment(Date.now() / 1000 - Number(count) * (HOURS[unit.toLowerCase()] ?? 0) * 3600);
  const [, year, month, day, time, zone = "Z"] = ISO.exec(text) ?? [];
  if (!year) {
    const number = Number(/^@?(\d{1,14}(\.\d+)?)$/.exec(text)?.[1]);
    return moment(number > MOST_SECONDS ? number / 1000 : number);
  }
  const date = `${year}-${month ?? "01"}-${day ?? "01"}`;
  const start = new Date(date);
  // Dates roll over: 30 February would be taken for a day in March.
  if (start.getUTCDate() !== Number(day ?? 1)) return moment(Number.NaN);
  if (time) return moment(Date.parse(`${date}T${time}${zone.toUpperCase()}`) / 1000);
  const end = new Date(start);
  if (day) end.setUTCDate(end.getUTCDate() + 1);
  else end.setUTCMonth(end.getUTCMonth() + (month ? 1 : 12));
  return [start.getTime() / 1000, end.getTime() / 1000 - 1];
}

function checkedSpan(what: string, text: string): [number, number] {
  const span = spanOf(text.trim());
  if (!Number.isNaN(span[0])) return span;
  throw new UsageError(
    `${what} must be a date such as 2024-05-31, 2024-05-31T12:00:00Z, "2 weeks ago" or Unix time, not "${text}"`,
  );
}

/** Bounds in Unix time, both inclusive. One that was not given is infinite. */
export interface Period {
  since: number;
  until: number;
}

/** `until: "2024-05"` takes in all of May. */
export function parseDates(since: string | undefined, until: string | undefined): Period {
  const first = since === undefined ? -Infinity : checkedSpan("since", since)[0];
  const last = until === undefined ? Infinity : checkedSpan("until", until)[1];
  if (first > last) throw new UsageError(`since (${since}) is later than until (${until}); swap them`);
  return { since: first, until: last };
}
