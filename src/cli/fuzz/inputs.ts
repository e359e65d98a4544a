import { fileURLToPath } from "node:url";
import type { Seed } from "../../../fuzz/input.js";
import { bundledSeeds, readSeeds } from "../../../fuzz/seeds.js";
import { Judge, type JudgeSettings } from "../../../fuzz/worker/judge.js";
import { UsageError } from "../../core/errors.js";
import { type JudgeFlags, judgeSettingsOf, tell } from "./flags.js";

const PIXEL_LIMIT_CODE = "limit.pixels";
/** Queue and corpus files, of which some are past the limit on purpose. */
const OUR_OWN = /(^|[\\/])[\da-f]{16}(\.\w+)?$|^corpus[\\/]|^\(/;
/** The most that the pixel limit is raised to without being asked. */
const LARGEST_FITTED_LIMIT = 2 ** 21;

/** The files that were named, or else the bundled corpus. */
export function seedsOf(
  paths: readonly string[],
  { maxBytes, ksy, withCorpus }: JudgeFlags & { withCorpus?: boolean },
): Seed[] {
  const usesCorpus = withCorpus || paths.length === 0;
  if (ksy && usesCorpus) throw new UsageError("--ksy needs sample files of that format to start from, not the corpus");
  const bundled = usesCorpus ? bundledSeeds(fileURLToPath(new URL("../corpus", import.meta.url))) : [];
  const seeds = [...bundled, ...readSeeds(paths, { maxBytes, onSkip: tell })];
  if (seeds.length === 0) throw new UsageError(`there are no files in ${paths.join(", ")}`);
  return seeds;
}

export async function withJudge<Result>(
  settings: JudgeSettings,
  work: (judge: Judge) => Promise<Result>,
): Promise<Result> {
  const judge = settings.newLane?.(settings) ?? new Judge(settings);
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
  let large = flags.maxPixels || flags.ksy ? [] : seeds.filter(({ name }) => !OUR_OWN.test(name));
  while (large.length > 0) {
    large = await withJudge({ ...settings, newLane: undefined }, async (judge) => {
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
