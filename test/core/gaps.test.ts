import { expect, it } from "vitest";
import { fillGaps, unclaimed } from "../../src/core/gaps.js";

const span = (offset, length) => ({ offset, length });

it("finds what overlapping, unordered and outlying spans leave over", () => {
  expect(unclaimed(span(2, 18), [span(10, 2), span(0, 5), span(3, 4), span(8, 0), span(30, 5)])).toEqual([
    span(7, 3),
    span(12, 8),
  ]);
});

it("puts each gap into the deepest node around it", () => {
  const inner = {
    name: "inner",
    ...span(2, 6),
    children: [
      { name: "field", ...span(2, 3) },
      { name: "last", ...span(7, 1) },
    ],
  };
  const root = fillGaps({ name: "root", ...span(0, 10), children: [inner] });
  expect(root.children).toMatchObject([
    { name: "gap", ...span(0, 2) },
    { name: "inner" },
    { name: "gap", ...span(8, 2) },
  ]);
  expect(inner.children).toMatchObject([{ name: "field" }, { name: "gap", ...span(5, 2) }, { name: "last" }]);
});
