import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { systemPath } from "../../../src/system/file-name.js";
import { corpusFile, run, scratchFolder } from "../../support/project.js";

export const SOUND = corpusFile("pkm/lighthouse.pkm");
export const CUT = SOUND.subarray(0, 1500);
export const WARNED = corpusFile("pkm/findings/trailing-data.pkm");

/** A scratch folder with these files below `in/`, and ways to run the command there. */
export function workspace(files = {}) {
  const cwd = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, "in", name)), { recursive: true });
    writeFileSync(systemPath(join(cwd, "in", name)), bytes);
  }
  const validate = (args, options) => run("kt-validate", args, { cwd, ...options });
  return {
    cwd,
    validate,
    json: (args, options) => JSON.parse(validate([...args, "--json"], options).stdout),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
  };
}

export const reportFlags = (...names) => names.flatMap((name) => ["--report", name]);
