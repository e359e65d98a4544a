import { compileFunction } from "node:vm";
import { inflateSync } from "node:zlib";
import iconv from "iconv-lite";
import type KaitaiStream from "kaitai-struct/KaitaiStream.js";
import { UsageError } from "../../core/errors.js";
import type { Format } from "../../core/format.js";
import type { StructClass } from "../../core/kaitai/spec.js";
import { formatFromSpec } from "../../formats/user-spec/format.js";
import type { Codecs } from "../../formats/user-spec/guarded-stream.js";
import { cachedSources } from "./cache.js";
import type { Sources } from "./compile.js";
import { readSpecFiles } from "./spec-files.js";

const RUNTIME_MODULE = "kaitai-struct/KaitaiStream";

const codecs: Codecs = {
  decodeText: (bytes, encoding) =>
    iconv.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), encoding, { stripBOM: false }),
  inflate(bytes, limit) {
    try {
      return inflateSync(bytes, { maxOutputLength: Math.max(1, limit) });
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  },
};

/** Runs the compiler's UMD modules. They can reach each other and the runtime, in any order and in circles. */
function runModules(path: string, sources: Sources, runtime: typeof KaitaiStream): Map<string, StructClass> {
  const modules = new Map(
    Object.keys(sources).map((file): [string, Record<string, StructClass>] => [file.replace(/\.js$/, ""), {}]),
  );
  const require = (name: string): unknown => {
    const found = name === RUNTIME_MODULE ? runtime : modules.get(name.replace(/^\.\//, ""));
    if (!found)
      throw new UsageError(
        `${path} needs the hand-written module ${name}; opaque types and custom processes are not supported`,
      );
    return found;
  };
  for (const [name, exports] of modules)
    compileFunction(sources[`${name}.js`]!, ["exports", "require"])(exports, require);
  return new Map([...modules].map(([name, exports]) => [name, exports[name]!]));
}

function checkEncodings(path: string, sources: Sources): void {
  for (const [, encoding = ""] of Object.values(sources)
    .join()
    .matchAll(/bytesToStr\(.*, "([^"]+)"\);$/gm)) {
    if (!iconv.encodingExists(encoding)) throw new UsageError(`${path}: the encoding ${encoding} is not known`);
  }
}

/** Compiles a user's spec, or takes it from the cache. A spec is code, and runs with the user's rights. */
export async function loadKsyFormat(
  path: string,
  searchPaths: readonly string[] = [],
  maxFields?: number,
): Promise<Format> {
  const files = readSpecFiles(path, searchPaths);
  if (files[0]!.spec.params?.length)
    throw new UsageError(`${path}: /params: the top type cannot have parameters, since a file gives none`);
  const sources = await cachedSources(files);
  checkEncodings(path, sources);
  const specs = files.map(({ spec }) => spec);
  return formatFromSpec({ specs, codecs, maxFields, instantiate: (runtime) => runModules(path, sources, runtime) });
}
