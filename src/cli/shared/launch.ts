#!/usr/bin/env node
// What kt-inspect, kt-carve and kt-repair start as. Compiling takes much of their time, so the build stores V8's code cache.
// It is built as CommonJS, which spares Node starting its loader of ES modules.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

/** Set by the build: "inspect", "carve" or "repair". */
declare const COMMAND: string;

/** Any other version of Node finds no cache, and compiles as usual. */
const cache = join(__dirname, `${COMMAND}-${process.version}-${process.platform}-${process.arch}.cache`);
const script = new Script(readFileSync(join(__dirname, `${COMMAND}-script.js`), "utf8"), {
  filename: `${COMMAND}-script.js`,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.KT_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(module.require.bind(module), pathToFileURL(__filename).href);
