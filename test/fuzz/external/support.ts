import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { root, run } from "../../support/project.js";

export const lacksCompiler = spawnSync("gcc", ["--version"]).status !== 0;

/** A folder for all tests of a file. Its name would break any command that went through a shell. */
export function sharedFolder() {
  const folder = mkdtempSync(join(tmpdir(), "kt exec $HOME; &-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Builds a program of examples/, and gives its path quoted for --exec. */
export function compile(folder, name, ...flags) {
  const program = join(folder, name + flags.join(""));
  execFileSync("gcc", ["-g", ...flags, join(root, "examples", `${name}.c`), "-o", program]);
  return `"${program}"`;
}

export function fuzz(args, env = {}) {
  const result = run("kt-fuzz", args, { env: { ...process.env, ...env } });
  return { ...result, json: args.includes("--json") && result.stdout ? JSON.parse(result.stdout) : undefined };
}

/** A process that has ended stays listed, as a zombie, where nothing collects orphans. */
export function isAlive(pid) {
  const stat = `/proc/${Number(pid)}/stat`;
  try {
    return process.kill(Number(pid), 0) && !(existsSync(stat) && /\) Z /.test(readFileSync(stat, "utf8")));
  } catch {
    return false;
  }
}
