import type { JudgeSettings } from "../../../fuzz/worker/judge.js";
import { UsageError } from "../../core/errors.js";
import type { JudgeFlags } from "../fuzz/flags.js";

/** With `--exec`, settings whose workers put each input before that command. */
export async function withDecoder(
  settings: JudgeSettings,
  { exec, failOn, timeout }: JudgeFlags,
): Promise<JudgeSettings> {
  if (exec === undefined) {
    if (failOn) throw new UsageError("--fail-on only has a meaning with --exec");
    return settings;
  }
  const { ExternalLane } = await import("../../../fuzz/external/lane.js");
  return {
    ...settings,
    read: { ...settings.read, exec, failOn, timeout },
    newLane: (laneSettings) => new ExternalLane(laneSettings),
  };
}
