import { type BuildOptions, type BuildResult, build, type Plugin } from "esbuild";

/** Every source file that went into a bundle, for the third-party notices. */
export const bundledSources = new Set<string>();

/** Kaitai's runtime requires these lazily, for features that our own specs do not use. */
const leaveOutKaitaiExtras: Plugin = {
  name: "leave-out-kaitai-extras",
  setup(plugin) {
    plugin.onResolve({ filter: /^(iconv-lite|zlib)$/ }, ({ path, importer }) =>
      importer.includes("kaitai-struct") ? { path, external: true } : undefined,
    );
  },
};

/** Commander loads this for executable subcommands, which we have none of, and it is slow to load. */
const leaveOutChildProcesses: Plugin = {
  name: "leave-out-child-processes",
  setup(plugin) {
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "unused" } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

/**
 * For code that runs in Node. The compiler is GPL and never bundled; tinypool loads its own files by path;
 * iconv-lite and yaml are large, and only `--ksy` needs them.
 */
export const commandOptions: BuildOptions = {
  platform: "node",
  mainFields: ["module", "main"],
  external: ["kaitai-struct-compiler", "tinypool", "iconv-lite", "yaml"],
  plugins: [leaveOutChildProcesses],
  chunkNames: "chunk-[name]-[hash]",
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
};

export async function bundle(options: BuildOptions): Promise<BuildResult> {
  const result = await build({
    bundle: true,
    format: "esm",
    target: "es2023",
    logLevel: "warning",
    legalComments: "none",
    // Bundling turns constants into variables; this puts their values back into the hot loops.
    minifySyntax: true,
    ...options,
    metafile: true,
    plugins: [...(options.plugins ?? []), leaveOutKaitaiExtras],
  });
  for (const source of Object.keys(result.metafile.inputs)) bundledSources.add(source);
  return result;
}
