import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { root } from "../../support/project.js";
import { lintWorkflow } from "../../support/workflow.js";

it("the guide's nightly workflow passes GitHub's linter", async () => {
  const [, workflow] = /```yaml\n(name: .*?)```/s.exec(readFileSync(join(root, "docs/own-format.md"), "utf8"));
  expect(workflow).toContain("kt-fuzz");
  expect(await lintWorkflow(workflow)).toEqual([]);
});
