import { createRequire } from "node:module";
import { join } from "node:path";
import { UsageError } from "../../core/errors.js";
import type { KaitaiCompiler } from "../../core/kaitai/ksy.js";
import type { SpecFile } from "./spec-files.js";

const COMPILER = "kaitai-struct-compiler";

/** JavaScript by file name, as the compiler gives it. */
export type Sources = Record<string, string>;

/** The compiler is GPL, so it is not shipped with us. It may lie beside this package, or in the user's project. */
function loadCompiler(): KaitaiCompiler {
  for (const from of [import.meta.url, join(process.cwd(), "package.json")]) {
    try {
      return createRequire(from)(COMPILER);
    } catch (error) {
      if (!(error instanceof Error && "code" in error && error.code === "MODULE_NOT_FOUND")) throw error;
    }
  }
  throw new UsageError(
    `--ksy needs the Kaitai compiler; install it with: npm install ${COMPILER}@0.11 (add -g if kt-forensics is global)`,
  );
}

/** The compiler names a spec by its id, or not at all while it is still reading it. */
function explain(error: unknown, files: readonly SpecFile[], reading: SpecFile): string {
  const message = error instanceof Error && String(error).includes("Problem") ? error.message : String(error);
  const problems = message
    .trim()
    .replaceAll(/:\n\s*error:/g, ":")
    .split(/\n+/);
  const located = problems.map((problem) => {
    const [, name, rest] = /^(\(main\)|\w+): (\/.*)$/.exec(problem) ?? [];
    const file = files.find(({ spec }) => spec.meta.id === name) ?? (name ? reading : files[0]!);
    return `${file.path}: ${rest ?? problem.replace(/^io\.kaitai\.[\w.]*TypeUndecidedError: (.*)/, "the type of $1 depends on itself")}`;
  });
  return located.join("; ");
}

export async function compileSpecs(files: readonly SpecFile[]): Promise<Sources> {
  const compiler = loadCompiler();
  const importer = { importYaml: async (id: string) => files.find(({ spec }) => spec.meta.id === id)!.spec };
  // Imports go first, each as a spec of its own, so that a mistake in one is blamed on its own file.
  let sources: Sources = {};
  for (const file of files.toReversed()) {
    try {
      sources = await compiler.compile("javascript", file.spec, importer, true);
    } catch (error) {
      throw new UsageError(explain(error, files, file));
    }
  }
  return sources;
}
