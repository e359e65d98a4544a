import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { UsageError } from "../../core/errors.js";
import { VERSION } from "../../core/version.js";
import { writeOutput } from "../output-file.js";
import { compileSpecs, type Sources } from "./compile.js";
import type { SpecFile } from "./spec-files.js";

const digest = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex");

function cacheFolder(): string {
  const { KT_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return join(KT_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "kt-forensics"), "ksy");
}

/** A missing or damaged entry is simply compiled again. */
function readEntry(path: string): Sources | undefined {
  try {
    const { sources, checksum }: { sources: Sources; checksum: string } = JSON.parse(readFileSync(path, "utf8"));
    return digest(sources) === checksum ? sources : undefined;
  } catch {
    return undefined;
  }
}

/** The compiler takes seconds to load, so its output is kept under the hash of the specs' text. */
export async function cachedSources(files: readonly SpecFile[]): Promise<Sources> {
  const path = join(cacheFolder(), `${digest([VERSION, ...files.map(({ text }) => text)])}.json`);
  const cached = readEntry(path);
  if (cached) return cached;
  const sources = await compileSpecs(files);
  try {
    writeOutput(path, JSON.stringify({ sources, checksum: digest(sources) }), { force: true });
  } catch (error) {
    // A read-only home only costs time.
    if (!(error instanceof UsageError)) throw error;
  }
  return sources;
}
