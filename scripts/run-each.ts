import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

// Usage: run-each.ts FOLDER SUFFIX [NAME...]. Each script gets a process of its own, so none inherits a warm JIT.
const [folder = "", suffix = "", ...wanted] = process.argv.slice(2);
const names = readdirSync(folder).flatMap((file) => (file.endsWith(suffix) ? file.slice(0, -suffix.length) : []));
const unknown = wanted.filter((name) => !names.includes(name));
if (unknown.length > 0) {
  console.error(`${folder} has no ${unknown.join(", ")}; it has ${names.join(", ")}`);
  process.exit(2);
}
for (const name of wanted.length > 0 ? wanted : names) {
  console.log(`\n## ${name}\n`);
  const { status } = spawnSync(process.execPath, ["--import", "tsx", join(folder, name + suffix)], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
