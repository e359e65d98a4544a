import { readdirSync, statSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadRecipes } from "../corpus/recipes/load.js";
import { catalogue } from "../src/formats/catalogue.js";
import { checkWithTree } from "../src/formats/check.js";
import { corpusFile, corpusPath } from "./support/project.js";
import { coverage } from "./support/tree.js";

const recipes = await loadRecipes();

describe.each(recipes)("$path", ({ path, raises, make }) => {
  it("is what its recipe makes, and raises what it is there to raise", () => {
    const bytes = corpusFile(path);
    expect(Buffer.from(make()).equals(bytes), "run `npm run corpus`").toBe(true);
    const { findings, verdict, tree } = checkWithTree(bytes, { fileName: path });
    const errors = findings.filter(({ severity }) => severity === "error").map(({ code }) => code);
    expect(coverage(tree, bytes.length).uncovered).toBe(0);
    if (raises) {
      const { severity } = catalogue.find(({ code }) => code === raises);
      expect(findings.map(({ code }) => code)).toContain(raises);
      expect(errors).toEqual(severity === "error" ? [raises] : []);
    } else {
      expect(verdict).toBe("valid");
      expect(findings.filter(({ severity }) => severity !== "note")).toEqual([]);
      expect(coverage(tree, bytes.length).shared).toBe(0);
    }
  });
});

it("has no sample without a recipe", () => {
  const files = readdirSync(corpusPath(""), { recursive: true }).filter(
    (path) => !/^(recipes|regressions|README)/.test(path) && statSync(corpusPath(path)).isFile(),
  );
  expect(files.sort()).toEqual(recipes.map(({ path }) => path).sort());
});

it("has a file for each finding code that content can raise", () => {
  const raised = new Set(recipes.map(({ raises }) => raises));
  const lacking = catalogue
    .map(({ code }) => code)
    .filter((code) => !raised.has(code) && !/^(io|limit|file|ksy|carve)\.|^evidence\.unread$/.test(code));
  expect(lacking).toEqual([]);
});
