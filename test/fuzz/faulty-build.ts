import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, scratchFolder } from "../support/project.js";

/** A copy of the built package whose fuzzing worker runs `code` at the start of a function. Paths are from its folder. */
export function faultyBuild(code, inFunction = "readPkm") {
  const folder = scratchFolder();
  cpSync(join(root, "dist"), join(folder, "dist"), { recursive: true, filter: (path) => !path.endsWith("types") });
  for (const name of ["package.json", "corpus", "node_modules"]) symlinkSync(join(root, name), join(folder, name));
  const worker = join(folder, "dist/fuzz-instrumented.js");
  const sound = readFileSync(worker, "utf8");
  const faulty = sound.replace(new RegExp(`^ *function ${inFunction}\\(.*\\{$`, "m"), (line) => `${line} ${code}`);
  if (faulty === sound) throw new Error(`the worker has no function ${inFunction}`);
  writeFileSync(worker, faulty);
  const fuzz = (...args) =>
    spawnSync(process.execPath, ["dist/kt-fuzz.js", ...args], { cwd: folder, encoding: "utf8" });
  return { folder, fuzz, fix: () => writeFileSync(worker, sound) };
}
