import { fileURLToPath } from "node:url";
import type { Seed } from "../../../fuzz/input.js";
import { bundledSeeds, readSeeds } from "../../../fuzz/seeds.js";
import { Judge, type JudgeSettings } from "../../../fuzz/worker/judge.js";
import { UsageError } from "../../core/errors.js";
import { type JudgeFlags, judgeSettingsOf, tell } from "./flags.js";

const PIXEL_LIMIT_CODE = "limit.pixels";
/** The most that the pixel limit is raised to without being asked. */
const LARGEST_FITTED_LIMIT = 2 ** 21;

/** The files that were named, or else the bundled corpus. */
export function seedsOf(paths: readonly string[], { maxBytes, ksy }: JudgeFlags): Seed[] {
  if (paths.length > 0) return readSeeds(paths, { maxBytes, onSkip: tell });
  if (ksy) throw new UsageError("--ksy needs sample files of that format to start from");
  return bundledSeeds(fileURLToPath(new URL("../corpus", import.meta.url)));
}

export async function withJudge<Result>(
  settings: JudgeSettings,
  work: (judge: Judge) => Promise<Result>,
): Promise<Result> {
  const judge = new Judge(settings);
  // A worker that is stuck would outlive us.
  const close = (): void => judge.close();
  const interrupt = (signal: NodeJS.Signals): void => {
    close();
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    return await work(judge);
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    close();
  }
}

/** Without `--max-pixels`, the limit grows until the user's own pictures pass, or they would never be decoded. */
export async function fittedSettings(seeds: readonly Seed[], flags: JudgeFlags): Promise<JudgeSettings> {
  const settings = await judgeSettingsOf(flags);
  // Files that a campaign made were made under its limit, and many are past it on purpose.
  let large =
    flags.maxPixels || flags.ksy ? [] : seeds.filter(({ name }) => !/(^|[\\/])[\da-f]{16}(\.\w+)?$/.test(name));
  while (large.length > 0) {
    large = await withJudge(settings, async (judge) => {
      const refused: Seed[] = [];
      for (const seed of large) {
        const { verdict, codes } = (await judge.judge(seed, 1)).outcome;
        if (verdict === "refused" && (codes.includes(PIXEL_LIMIT_CODE) || seed.extension === ".png"))
          refused.push(seed);
      }
      return refused;
    });
    if (large.length === 0 || settings.read.maxPixels >= LARGEST_FITTED_LIMIT) break;
    settings.read.maxPixels *= 4;
  }
  for (const { name } of large) tell(`${name} is past the pixel limit, and is not decoded; --max-pixels raises it`);
  return settings;
}
