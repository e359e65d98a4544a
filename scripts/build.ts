import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { bundle, commandOptions } from "./build/bundle.js";
import { generateCodePage } from "./build/generate-code-page.js";
import { generateParsers } from "./build/generate-parsers.js";
import { generateScanner } from "./build/generate-scanner.js";
import { writeNotices } from "./build/notices.js";

/** Commands and worker threads are found by name, and land flat in dist/. Those with a code cache have a step of their own. */
function nodeEntryPoints(): Record<string, string> {
  const sources = readdirSync("src/cli", { recursive: true, encoding: "utf8" });
  const entries = sources.filter((path) => /^kt-(?!inspect|carve|repair)[a-z]+\.ts$|\.worker\.ts$/.test(path));
  return Object.fromEntries(entries.map((path) => [basename(path, ".ts"), `src/cli/${path}`]));
}

async function runExtraSteps(): Promise<void> {
  for (const step of readdirSync("scripts/build").filter((name) => name.endsWith(".step.ts"))) {
    const module: { run(): Promise<void> } = await import(`./build/${step}`);
    await module.run();
  }
}

await generateParsers();
generateCodePage();
await generateScanner();
rmSync("dist", { recursive: true, force: true });
await bundle({ entryPoints: ["src/index.ts"], outfile: "dist/index.js", platform: "browser" });
await bundle({ ...commandOptions, entryPoints: nodeEntryPoints(), outdir: "dist", splitting: true });
for (const name of readdirSync("dist").filter((file) => file.startsWith("kt-"))) chmodSync(`dist/${name}`, 0o755);
await runExtraSteps();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.declarations.json"], {
  stdio: "inherit",
});
writeNotices();
