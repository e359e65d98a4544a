import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { parseDocument, type ScalarTag } from "yaml";
import { UsageError } from "../../core/errors.js";
import type { KsySpec } from "../../core/kaitai/ksy.js";
import { readInput } from "../read-input.js";

const LARGEST_SPEC = 16 * 2 ** 20;

export interface SpecFile {
  path: string;
  text: string;
  spec: KsySpec;
}

/** Specs use YAML 1.1's `0b101` and `1_000`, but also ids such as `y` and `on`, which 1.1 would turn into booleans. */
const olderIntegers: ScalarTag = {
  tag: "tag:yaml.org,2002:int",
  default: true,
  test: /^[-+]?(0b[01_]+|0x[\da-fA-F_]+|\d+_[\d_]*)$/,
  resolve: (text) => (text.startsWith("-") ? -1 : 1) * Number(text.replace(/[-+_]/g, "")),
};

function readSpecFile(path: string): SpecFile {
  const text = new TextDecoder().decode(readInput(path, LARGEST_SPEC));
  const document = parseDocument(text, { customTags: [olderIntegers], merge: true });
  const [error] = document.errors;
  if (error) throw new UsageError(`${path} is not valid YAML: ${error.message.split("\n")[0]?.replace(/:$/, "")}`);
  let spec: Partial<KsySpec> | null;
  try {
    spec = document.toJS();
  } catch (cause) {
    throw new UsageError(`${path} is not valid YAML: ${cause instanceof Error ? cause.message : cause}`);
  }
  if (typeof spec?.meta?.id !== "string") throw new UsageError(`${path}: /meta/id: a Kaitai spec needs an id`);
  return { path, text, spec: spec as KsySpec };
}

function findImport(name: string, importer: string, searchPaths: readonly string[]): string {
  const folders = name.startsWith("/") ? [...searchPaths, dirname(importer)] : [dirname(importer), ...searchPaths];
  const found = folders.map((folder) => join(folder, `${name}.ksy`)).find((path) => existsSync(path));
  if (found) return found;
  throw new UsageError(
    `${importer}: /meta/imports: ${name}.ksy is not in ${folders.join(" or ")}; --ksy-path adds a folder`,
  );
}

/** A spec and everything that it imports, each once. Imports are renamed to the ids of the specs that they lead to. */
export function readSpecFiles(path: string, searchPaths: readonly string[]): SpecFile[] {
  const files = new Map<string, SpecFile>();
  const load = (specPath: string): SpecFile => {
    const known = files.get(resolve(specPath));
    if (known) return known;
    const file = readSpecFile(specPath);
    const { meta } = file.spec;
    files.set(resolve(specPath), file);
    if (Array.isArray(meta.imports)) {
      meta.imports = meta.imports.map((name) => load(findImport(String(name), specPath, searchPaths)).spec.meta.id);
    }
    return file;
  };
  load(path);
  return [...files.values()];
}
