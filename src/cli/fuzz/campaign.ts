import { randomInt } from "node:crypto";
import { availableParallelism } from "node:os";
import { Campaign, type CampaignSettings } from "../../../fuzz/engine/campaign.js";
import { WorkingFolder } from "../../../fuzz/folder/working-folder.js";
import { percent } from "../../../fuzz/report/sections.js";
import type { JudgeSettings } from "../../../fuzz/worker/judge.js";
import { UsageError } from "../../core/errors.js";
import { grouped, plural } from "../../core/wording.js";
import { checkSameKind, scopeOf } from "../fuzz-external/campaign.js";
import { type CampaignFlags, layersOf, tell } from "./flags.js";
import { fittedSettings, seedsOf } from "./inputs.js";
import { publish } from "./publish.js";
import { StatusLine } from "./status-line.js";

const DEFAULT_SECONDS = 10;
const MOST_DEFAULT_JOBS = 16;
/** Starting a worker takes as long as this many runs. */
const RUNS_WORTH_A_WORKER = 5000;

function settingsOf(flags: CampaignFlags, judge: JudgeSettings, { state }: WorkingFolder): CampaignSettings {
  const { runs = Number.POSITIVE_INFINITY, shard = { index: 1, count: 1 } } = flags;
  const worthwhile = flags.exec ? Number.POSITIVE_INFINITY : Math.floor(runs / RUNS_WORTH_A_WORKER) + 1;
  return {
    ...judge,
    runs,
    seconds: flags.time ?? (flags.runs === undefined ? DEFAULT_SECONDS : Number.POSITIVE_INFINITY),
    seed: flags.seed ?? state.campaigns[0]?.seed ?? randomInt(1, 1_000_000),
    shard: shard.index,
    shardCount: shard.count,
    jobs: flags.jobs ?? Math.min(availableParallelism(), MOST_DEFAULT_JOBS, worthwhile),
    formats: flags.format ?? [],
    layers: layersOf(flags),
    bail: flags.bail === true,
  };
}

function statusOf({ engine }: Campaign, { state }: WorkingFolder, { seed, read }: CampaignSettings): () => string {
  let start: { time: number; runs: number } | undefined;
  return () => {
    if (engine.runs === 0) return `seed ${seed}: reading files, ${engine.entries.length} so far`;
    start ??= { time: performance.now(), runs: engine.runs };
    const rate = Math.round(((engine.runs - start.runs) * 1000) / (performance.now() - start.time));
    const { reached, files } = engine.coverage;
    const branches =
      read.exec || read.ksy
        ? ""
        : `, ${percent(reached.length, files.flatMap(({ lines }) => lines).length)} of branches`;
    const runs = `${plural(engine.runs, "run")}${rate > 0 ? ` (${grouped(rate)}/s)` : ""}`;
    return `${runs}, queue ${grouped(engine.entries.length)}${branches}, ${plural(state.failures.length, "failure")}`;
  };
}

export async function runCampaign(paths: string[], flags: CampaignFlags): Promise<void> {
  if (layersOf(flags).every((layer) => layer === "feedback"))
    throw new UsageError("--without leaves no layer that makes mutants");
  if (flags.ksy && flags.format) throw new UsageError("--format has no meaning with --ksy, which reads every file");
  const seeds = seedsOf(paths, flags);
  const judge = await fittedSettings(seeds, flags);
  checkSameKind(flags.out, flags);
  const scope = await scopeOf({ seeds, formats: flags.format ?? [] }, judge);
  const folder = WorkingFolder.claim(flags.out);
  const settings = settingsOf({ ...flags, format: scope.formats }, judge, folder);
  const campaign = new Campaign(folder, settings, (message) => {
    status.clear();
    tell(message);
  });
  const status = new StatusLine(statusOf(campaign, folder, settings));
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
    campaign.engine.close();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    await campaign.run(scope.seeds).finally(() => status.stop());
    if (interrupted) tell(`stopped; the same command resumes from ${flags.out}`);
    await publish(folder, flags);
  } finally {
    folder.release();
  }
}
