import { expect, test } from "bun:test";
import { parseDates } from "../../src/history/dates.ts";

const seconds = (iso) => Date.parse(iso) / 1000;

test.each([
  ["2024", "2024-01-01T00:00:00Z", "2024-12-31T23:59:59Z"],
  ["2024-02", "2024-02-01T00:00:00Z", "2024-02-29T23:59:59Z"],
  ["2024-12-31", "2024-12-31T00:00:00Z", "2024-12-31T23:59:59Z"],
  ["2024-05-31 12:30", "2024-05-31T12:30:00Z", "2024-05-31T12:30:00Z"],
  ["2024-05-31T12:00:00+02:00", "2024-05-31T10:00:00Z", "2024-05-31T10:00:00Z"],
  ["1717156800", "2024-05-31T12:00:00Z", "2024-05-31T12:00:00Z"],
  ["@1717156800", "2024-05-31T12:00:00Z", "2024-05-31T12:00:00Z"],
  ["1717156800000", "2024-05-31T12:00:00Z", "2024-05-31T12:00:00Z"],
])("%s runs from %s to %s", (text, first, last) => {
  expect(parseDates(text, text)).toEqual({ since: seconds(first), until: seconds(last) });
});

test("a date can be counted back from now", () => {
  expect((Date.now() / 1000 - parseDates("2 weeks ago", undefined).since) / 86_400).toBeCloseTo(14, 1);
});

test.each(["", "soon", "2024-02-30", "2024-13", "2024-05-31T25:00", "31/05/2024", "-5"])("%p is no date", (text) => {
  expect(() => parseDates(text, undefined)).toThrow("since must be a date");
});

test("dates in the wrong order are refused", () => {
  expect(() => parseDates("2024", "2023")).toThrow("swap them");
});
