import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { exampleSound } from "../corpus/recipes/example-sound.js";
import { loadRecipes } from "../corpus/recipes/load.js";

const recipes = await loadRecipes();
for (const recipe of recipes) {
  mkdirSync(dirname(`corpus/${recipe.path}`), { recursive: true });
  writeFileSync(`corpus/${recipe.path}`, recipe.make());
}
writeFileSync("examples/beep.wav", exampleSound());
console.log(`wrote ${recipes.length} files to corpus/, and examples/beep.wav`);
