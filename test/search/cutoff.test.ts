import { expect, test } from "bun:test";
import { atLeast, leadingGroup } from "../../src/search/reply/cutoff.ts";

const hits = (...scores) => scores.map((score) => ({ score }));

test("a minimum that some hits reach is kept", () => {
  expect(atLeast(hits(0.8, 0.5, 0.2), 0.5)).toEqual({
    hits: hits(0.8, 0.5),
    threshold_used: 0.5,
    threshold_lowered: false,
  });
});

test("a minimum that no hit reaches is lowered just far enough", () => {
  expect(atLeast(hits(0.62, 0.6, 0.41), 0.9)).toEqual({
    hits: hits(0.62, 0.6),
    threshold_used: 0.6,
    threshold_lowered: true,
  });
});

test("a minimum is not lowered to where hits are weak", () => {
  expect(atLeast(hits(0.29), 0.5)).toEqual({ hits: [], threshold_used: 0.3, threshold_lowered: true });
  expect(atLeast(hits(0.1), 0.2)).toEqual({ hits: [], threshold_used: 0.2, threshold_lowered: false });
});

test("groups end at the first and second large gap", () => {
  const all = hits(0.9, 0.89, 0.6, 0.59, 0.58, 0.2, 0.19);
  expect(leadingGroup(all, "similar")).toEqual(all.slice(0, 2));
  expect(leadingGroup(all, "related")).toEqual(all.slice(0, 5));
});

test("scores that fall evenly are one group", () => {
  const all = hits(0.9, 0.8, 0.7, 0.6, 0.5);
  expect(leadingGroup(all, "similar")).toEqual(all);
});
