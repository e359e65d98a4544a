import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { findingsPage } from "../scripts/findings-page.js";
import { catalogue } from "../src/formats/catalogue.js";
import { root } from "./support/project.js";

it("docs/findings.md is in step with the catalogue", async () => {
  expect(readFileSync(join(root, "docs/findings.md"), "utf8"), "run `npm run docs`").toBe(await findingsPage());
});

it("no two kinds share a code", () => {
  expect(new Set(catalogue.map(({ code }) => code)).size).toBe(catalogue.length);
});
