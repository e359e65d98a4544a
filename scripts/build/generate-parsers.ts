import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parse } from "yaml";
import { describeSpec, pascalCase } from "../../src/core/kaitai/description.js";
import type { KaitaiCompiler, KsySpec } from "../../src/core/kaitai/ksy.js";
import { declareTypes } from "./declare-types.js";

const OUTPUT = "src/generated/specs";
const GENERATOR_SOURCES = [
  "scripts/build/generate-parsers.ts",
  "scripts/build/declare-types.ts",
  "src/core/kaitai/description.ts",
  "package-lock.json",
];

/** Turns the compiler's UMD wrapper into an expression whose value is the parser class. */
async function compileClass(spec: KsySpec, debug: boolean): Promise<string> {
  const compiler: KaitaiCompiler = createRequire(import.meta.url)("kaitai-struct-compiler");
  const name = pascalCase(spec.meta.id);
  const source = (await compiler.compile("javascript", spec, null, debug))[`${name}.js`] ?? "";
  const body = source.slice(source.indexOf(`var ${name} = (function`), source.lastIndexOf(`${name}_.${name} =`));
  return `(() => {\n${body.replaceAll("new KaitaiStream(", "streamOver(")}return ${name};\n})()`;
}

async function moduleOf(spec: KsySpec): Promise<string> {
  const name = pascalCase(spec.meta.id);
  return `import KaitaiStream from "kaitai-struct/KaitaiStream.js";
import { defineSpec } from "../../core/kaitai/spec.js";
import type { Spec } from "../../core/kaitai/spec.js";
import { streamOver } from "../../core/kaitai/stream.js";

${declareTypes(spec)}
export const ${name}Spec: Spec<${name}Types> = defineSpec(
${await compileClass(spec, false)},
() => ${await compileClass(spec, true)},
() => (${JSON.stringify(describeSpec(spec))}),
);
`;
}

/** Builds one ES module a spec. The compiler is slow to load, so an unchanged spec is skipped. */
export async function generateParsers(): Promise<void> {
  mkdirSync(OUTPUT, { recursive: true });
  const generator = GENERATOR_SOURCES.map((path) => readFileSync(path, "utf8")).join();
  for (const file of readdirSync("ksy").filter((name) => name.endsWith(".ksy"))) {
    const text = readFileSync(`ksy/${file}`, "utf8");
    const hash = createHash("sha256").update(generator).update(text).digest("hex");
    const header = `// @ts-nocheck\n// Generated from ksy/${file} (${hash}); do not edit.\n`;
    const target = `${OUTPUT}/${file.replace(/\.ksy$/, ".ts")}`;
    if (existsSync(target) && readFileSync(target, "utf8").startsWith(header)) continue;
    try {
      writeFileSync(target, header + (await moduleOf(parse(text))));
    } catch (error) {
      throw new Error(`ksy/${file}: ${String(error)}`);
    }
  }
}
