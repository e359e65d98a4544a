#!/usr/bin/env node
// What `kt-inspect` starts as. Compiling the command takes longer than running it, so the build stores V8's code cache.
import { createRequire } from "node:module";

// Importing Node's own modules instead would evaluate all that they export.
const load = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync }: typeof import("node:fs") = load("node:fs");
const { Script }: typeof import("node:vm") = load("node:vm");

/** Any other version of Node finds no cache, and compiles as usual. */
const cache = new URL(`./inspect-${process.version}-${process.platform}-${process.arch}.cache`, import.meta.url);
const script = new Script(readFileSync(new URL("./inspect-script.js", import.meta.url), "utf8"), {
  filename: "inspect-script.js",
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.KT_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(load, import.meta.url);
