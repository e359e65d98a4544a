import { expect, it } from "vitest";
import { FindingList, makeFinding } from "../../src/core/finding-list.js";

it("lists a limited number of one code, in file order, and counts the rest", () => {
  const list = new FindingList(2);
  for (const offset of [9, 3, 5, 7])
    list.add(makeFinding({ code: "a", severity: "error" }, { offset, length: 1 }, "fault"));
  list.count({ code: "a" }, 1000);
  expect(list.finish()).toMatchObject([
    { offset: 3 },
    { offset: 9 },
    { code: "file.more-findings", message: "1,002 more findings of a not listed" },
  ]);
});
