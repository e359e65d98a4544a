import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

const { bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

export const corpusPath = (path) => join(root, "corpus", path);

export const corpusFile = (path) => new Uint8Array(readFileSync(corpusPath(path)));

/** Runs a built command as a process, from the project's root unless `cwd` says otherwise. */
export function run(command, args, options = {}) {
  const script = join(root, bin[command]);
  return spawnSync(process.execPath, [script, ...args], {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
  });
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "kt-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
