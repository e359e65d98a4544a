import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../dist/kt-validate.js", import.meta.url));

/** Loaded into the command, to tell its own use of the machine on descriptor 3. */
const PROBE = `import { writeSync } from "node:fs"; import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

export interface Cost {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
  status: number | null;
}

/** One whole process, with its output thrown away. */
export function measure(args: readonly string[]): Cost {
  const started = performance.now();
  const { output, status } = spawnSync(
    process.execPath,
    ["--import", `data:text/javascript,${encodeURIComponent(PROBE)}`, COMMAND, ...args],
    { stdio: ["ignore", "ignore", "inherit", "pipe"], encoding: "utf8" },
  );
  const seconds = (performance.now() - started) / 1000;
  const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(output[3]!);
  return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: (maxRSS * 1024) / 1e6, status };
}
