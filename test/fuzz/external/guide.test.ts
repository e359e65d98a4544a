import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createLinter } from "actionlint";
import { expect, it } from "vitest";
import { root } from "../../support/project.js";

it("the guide's nightly workflow passes actionlint", async () => {
  const [, workflow] = /```yaml\n(name: .*?)```/s.exec(readFileSync(join(root, "docs/own-format.md"), "utf8"));
  expect(workflow).toContain("kt-fuzz");
  expect((await createLinter())(workflow, "fuzz.yml")).toEqual([]);
});
