// The JavaScript twin of baseline.c's main. Usage: time-decode fresh|pooled FILE SECONDS PIXELS_OUT
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const built: typeof import("../../src/index.js") = await import(pathToFileURL(resolve("dist/index.js")).href);
const [mode, path = "", seconds, output = ""] = process.argv.slice(2);
const bytes = readFileSync(path);
const pool = mode === "pooled" ? new built.PixelPool(16 << 20) : undefined;

/** CPU time, so that garbage collection on other threads counts too. */
function secondsACall(): number {
  const start = process.cpuUsage();
  for (let calls = 4; ; calls += 4) {
    for (let repeat = 0; repeat < 4; repeat++) {
      pool?.reset();
      built.decode(bytes, { pool });
    }
    const { user, system } = process.cpuUsage(start);
    if (user + system >= Number(seconds) * 1e6) return (user + system) / 1e6 / calls;
  }
}

// The first two rounds let the compiler finish.
secondsACall();
secondsACall();
console.log(secondsACall());
const { pixels, alpha = new Uint8Array(0) } = built.decode(bytes).images[0]!;
writeFileSync(output, Buffer.concat([new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength), alpha]));
