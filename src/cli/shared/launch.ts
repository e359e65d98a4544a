#!/usr/bin/env node
// What kt-inspect and kt-carve start as. Compiling takes much of their time, so the build stores V8's code cache.
import { createRequire } from "node:module";

/** Set by the build: "inspect" or "carve". */
declare const COMMAND: string;

// Importing Node's own modules instead would evaluate all that they export.
const load = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync }: typeof import("node:fs") = load("node:fs");
const { Script }: typeof import("node:vm") = load("node:vm");

/** Any other version of Node finds no cache, and compiles as usual. */
const cache = new URL(`./${COMMAND}-${process.version}-${process.platform}-${process.arch}.cache`, import.meta.url);
const script = new Script(readFileSync(new URL(`./${COMMAND}-script.js`, import.meta.url), "utf8"), {
  filename: `${COMMAND}-script.js`,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.KT_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(load, import.meta.url);
