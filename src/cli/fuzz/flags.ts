import { type Command, InvalidArgumentError } from "commander";
import { LAYERS, type Layer } from "../../../fuzz/mutators/mutator.js";
import { DEFAULT_FUZZ_MAX_PIXELS } from "../../../fuzz/report/replay-command.js";
import type { JudgeSettings } from "../../../fuzz/worker/judge.js";
import { printable } from "../../core/printable.js";
import { withDecoder } from "../fuzz-external/settings.js";
import { addKsyOptions, type KsyFlags, ksyFormatOf } from "../shared/ksy-options.js";
import { type Shard, sizeWithUnit } from "../shared/option-values.js";

const SECONDS_OF_UNIT: Record<string, number> = { "": 1, s: 1, m: 60, h: 3600 };
const DEFAULT_TIMEOUT_SECONDS = 5;
const HEAP_MEGABYTES = 1024;

/** The flags of every subcommand that tries inputs. */
export interface JudgeFlags extends KsyFlags {
  maxPixels?: number;
  maxBytes?: number;
  timeout?: number;
  exec?: string;
  failOn?: string[];
  json?: boolean;
}

export interface CampaignFlags extends JudgeFlags {
  out: string;
  time?: number;
  runs?: number;
  seed?: number;
  format?: string[];
  jobs?: number;
  shard?: Shard;
  without?: Layer[];
  bail?: boolean;
  withCorpus?: boolean;
}

export function duration(text: string): number {
  const [, digits, unit = ""] = /^(\d+(?:\.\d+)?)([smh]?)$/.exec(text) ?? [];
  if (Number(digits) > 0) return Number(digits) * SECONDS_OF_UNIT[unit]!;
  throw new InvalidArgumentError("Expected a time, such as 90, 30s, 10m or 2h.");
}

/** A parser for an option that takes names from a list, several as a,b or by being repeated. */
export function namesFrom<Name extends string>(names: readonly Name[]): (text: string, earlier?: Name[]) => Name[] {
  return (text, earlier = []) => {
    const given = text.split(",");
    if (given.some((name) => !names.includes(name as Name)))
      throw new InvalidArgumentError(`Expected ${names.join(", ")}.`);
    return names.filter((name) => given.includes(name) || earlier.includes(name));
  };
}

export const layersOf = ({ without = [] }: Pick<CampaignFlags, "without">): Layer[] =>
  LAYERS.filter((layer) => !without.includes(layer));

export function addJudgeOptions(command: Command): Command {
  return addKsyOptions(command)
    .option("--timeout <time>", `an input that takes longer is a hang (default: ${DEFAULT_TIMEOUT_SECONDS}s)`, duration)
    .option(
      "--max-pixels <n>",
      "larger pictures are refused, not decoded (default: 128K, or what the files need)",
      sizeWithUnit,
    )
    .option("--max-bytes <n>", "leave out larger files (default: 4M)", sizeWithUnit)
    .option("--json", "print the result as JSON");
}

export async function judgeSettingsOf(flags: JudgeFlags): Promise<JudgeSettings> {
  const { timeout = DEFAULT_TIMEOUT_SECONDS, maxPixels = DEFAULT_FUZZ_MAX_PIXELS, ksy, ksyPath, maxFields } = flags;
  // A mistake in the spec is then one message, and the workers find it compiled.
  await ksyFormatOf(flags);
  const script = new URL("./fuzz-instrumented.js", import.meta.url);
  const read = { maxPixels, ksy, ksyPath, maxFields };
  return withDecoder({ script, timeout, heapMegabytes: HEAP_MEGABYTES, read }, flags);
}

export function tell(message: string): void {
  process.stderr.write(`kt-fuzz: ${printable(message)}\n`);
}
