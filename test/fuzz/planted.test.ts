import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, it } from "vitest";
import { plantedBugs } from "../../fuzz/planted/index.js";
import { pathOf, plant } from "../../fuzz/planted/planted-bug.js";
import { root } from "../support/project.js";

const compiled = (source) => transformSync(source, { loader: "ts" }).code;

it.each(plantedBugs)("$id still applies, and changes the code", (bug) => {
  const source = readFileSync(join(root, pathOf(bug)), "utf8");
  expect(compiled(plant(bug, source))).not.toBe(compiled(source));
});

it("no shipped file knows of a planted bug", () => {
  const scripts = readdirSync(join(root, "dist")).filter((name) => name.endsWith(".js"));
  const shipped = scripts.map((name) => readFileSync(join(root, "dist", name), "utf8")).join();
  expect(shipped).toContain("function readPkm");
  expect(plantedBugs.filter(({ what }) => shipped.includes(what))).toEqual([]);
});
