import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { Plugin } from "esbuild";
import { createInstrumenter } from "istanbul-lib-instrument";
import type { BranchMap } from "../../fuzz/coverage/counters.js";
import { bundle, commandOptions } from "./bundle.js";

const COUNTED = "src/formats";
const METERED = /^src\/(core|formats|recover)\//;
const TYPED_ARRAY = /\bnew ((?:Uint|Int|Float)\d+Array)\(/g;

/**
 * In Node 20, `{ ...a, b }` takes up to ten times as long as `Object.assign`, and gives each object a shape of its own,
 * which defeats the inline caches of all code that it reaches. So spreads are lowered, and esbuild's helpers swapped.
 */
const SPREAD_HELPER = /\b__spread(?:Values|Props)\(/g;

/** Changes a source on its way into the build. */
export type Rewrite = (path: string, source: string) => string;

interface Instrumented {
  /** With `__hits[__first + n]++` at branch n of the file. */
  code: string;
  lines: number[];
}

const instrumenter = createInstrumenter({ esModules: true, compact: false, parserPlugins: ["typescript"] });
const instrumentedSources = new Map<string, Instrumented>();

/** Istanbul finds the branches. Its counters are nested arrays behind a call, so they are swapped for one typed array. */
function instrument(path: string, source: string): Instrumented {
  const known = instrumentedSources.get(source);
  if (known) return known;
  const output = instrumenter.instrumentSync(source, path);
  const lines: number[] = [];
  const firsts = Object.values(instrumenter.lastFileCoverage().branchMap).map(({ locations, line }) => {
    return lines.push(...locations.map(({ start }) => start.line ?? line)) - locations.length;
  });
  const code = output
    .replace(/^function (cov_\w+)\(\) \{.*?^\1\(\);$/ms, "")
    .replace(
      /cov_\w+\(\)\.b\[(\d+)\]\[(\d+)\]/g,
      (_, branch, arm) => `__hits[__first + ${firsts[Number(branch)]! + Number(arm)}]`,
    )
    .replace(/cov_\w+\(\)\.[sf]\[\d+\]\+\+/g, "0");
  instrumentedSources.set(source, { code, lines });
  return { code, lines };
}

const importOf = (name: string, alias: string, path: string): string =>
  `\nimport { ${name} as ${alias} } from ${JSON.stringify(resolve(path))};`;

/** Builds the fuzzer's worker, with a counter at every branch of src/formats and a meter on typed arrays. */
export async function buildInstrumented(outfile: string, rewrite: Rewrite = (_, source) => source): Promise<void> {
  const sourceOf = (path: string): string => rewrite(path, readFileSync(path, "utf8"));
  const names = readdirSync(COUNTED, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const hash = createHash("sha256");
  const counted = new Map<string, string>();
  const map: BranchMap = { build: "", files: [] };
  let branches = 0;
  for (const path of names.map((name) => `${COUNTED}/${name.replaceAll("\\", "/")}`).sort()) {
    const { code, lines } = instrument(path, sourceOf(path));
    const numbered = code.replace(/__first \+ (\d+)/g, (_, branch) => String(branches + Number(branch)));
    counted.set(path, numbered + importOf("hits", "__hits", "fuzz/coverage/counters.ts"));
    map.files.push({ path, lines });
    hash.update(sourceOf(path));
    branches += lines.length;
  }
  map.build = hash.digest("hex").slice(0, 16);

  const plugin: Plugin = {
    name: "instrument",
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, (file) => {
        const path = relative(".", file.path).replaceAll("\\", "/");
        if (!METERED.test(path)) return undefined;
        const metered = (counted.get(path) ?? sourceOf(path)).replace(TYPED_ARRAY, "__allocate($1, ");
        return {
          contents: metered + importOf("allocate", "__allocate", "fuzz/oracles/allocation-meter.ts"),
          loader: "ts",
        };
      });
    },
  };
  await bundle({
    ...commandOptions,
    entryPoints: ["fuzz/worker/main.ts"],
    outfile,
    // A bundle's constants are `var`s, which V8 folds into compiled code only when they are local to a function.
    format: "iife",
    banner: { js: `${commandOptions.banner!.js} const __url = import.meta.url;` },
    define: { KT_BRANCH_MAP: JSON.stringify(JSON.stringify(map)), "import.meta.url": "__url" },
    supported: { "object-rest-spread": false },
    plugins: [plugin],
  });
  writeFileSync(outfile, readFileSync(outfile, "utf8").replace(SPREAD_HELPER, "Object.assign("));
}
