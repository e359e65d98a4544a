// Plain JavaScript, because a global install from git runs this before any development dependency exists.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// The build's own output goes to standard error, so that `npm pack --json` stays parseable.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (!existsSync("node_modules/kaitai-struct-compiler") || !existsSync("node_modules/tsx")) {
  run("npm ci --global=false --location=project --include=dev --ignore-scripts --prefix .");
}
run("node --import tsx scripts/build.ts");
