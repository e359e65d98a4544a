import { readdirSync } from "node:fs";
import type { Recipe } from "./recipe.js";

/** The recipes of every `*.recipes.ts` file in this folder. */
export async function loadRecipes(): Promise<Recipe[]> {
  const folder = new URL(".", import.meta.url);
  const files = readdirSync(folder).filter((name) => name.endsWith(".recipes.ts"));
  const modules: { recipes: Recipe[] }[] = await Promise.all(
    files.sort().map((name) => import(new URL(name, folder).href)),
  );
  return modules.flatMap((module) => module.recipes);
}
