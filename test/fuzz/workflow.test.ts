import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { root } from "../support/project.js";
import { lintWorkflow } from "../support/workflow.js";

const folder = join(root, ".github/workflows");
const { scripts } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

it.each(readdirSync(folder))("%s passes GitHub's linter, and runs only npm scripts that exist", async (name) => {
  const text = readFileSync(join(folder, name), "utf8");
  expect(await lintWorkflow(text)).toEqual([]);
  for (const [, script] of text.matchAll(/npm run ([\w:]+)/g)) expect(scripts).toHaveProperty([script]);
});

it("the linter does object to a wrong workflow", async () => {
  const text = readFileSync(join(folder, "nightly-fuzz.yml"), "utf8").replace("matrix.shard", "matrix.shred");
  expect(await lintWorkflow(text)).toEqual([expect.stringContaining("shred")]);
});
