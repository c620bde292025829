/** A cell's number as people would search for it: as shown, but dates in ISO 8601 and no separator between thousands. */
import { format, getFormatDateInfo, getFormatFromId, getFormatInfo, isValidFormat } from "numfmt";

/** The days between the two dates that workbooks count from. */
const DAYS_TO_1904 = 1462;
const LONGEST_CODE = 255;
const UNGROUPED: [number] = [400];

/** Numbers of formats that only East Asian versions of Excel define, all of them dates or times. */
function isEastAsianDate(id: number): boolean {
  return (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
}

export function builtInFormat(id: number): string {
  if (isEastAsianDate(id)) return id === 32 || id === 33 ? "h:mm:ss" : "yyyy-mm-dd";
  return getFormatFromId(id) ?? "";
}

function isoCode(code: string): string | undefined {
  const { year, month, day, hours, seconds } = getFormatDateInfo(code);
  if (!year && !month && !day) return undefined;
  return `yyyy-mm-dd${hours ? " hh:mm" : ""}${hours && seconds ? ":ss" : ""}`;
}

/** Gives a function of the value as it is stored. Text passes through it. */
export function numberFormat(code: string, countsFrom1904 = false): (stored: string) => string {
  const isUsable = code.length <= LONGEST_CODE && !/^(?:general|@|)$/i.test(code) && isValidFormat(code);
  const dateCode = isUsable && getFormatInfo(code).isDate ? isoCode(code) : undefined;
  return (stored) => {
    const value = Number(stored);
    if (!stored.trim() || !Number.isFinite(value)) return stored;
    // Excel shows 15 digits, which hides the error of binary fractions.
    const plain = /[.e]/i.test(stored) ? String(Number(value.toPrecision(15))) : stored;
    if (!isUsable) return plain;
    const shifted = dateCode && countsFrom1904 ? value + DAYS_TO_1904 : value;
    return format(dateCode ?? code, shifted, { grouping: UNGROUPED, throws: false }).trim() || plain;
  };
}
