import { checkDecoder, type Scope } from "../../../fuzz/external/first-check.js";
import type { ExternalLane } from "../../../fuzz/external/lane.js";
import { isWorkingFolder, WorkingFolder } from "../../../fuzz/folder/working-folder.js";
import { shellQuoted } from "../../../fuzz/report/replay-command.js";
import type { JudgeSettings } from "../../../fuzz/worker/judge.js";
import { UsageError } from "../../core/errors.js";
import { type JudgeFlags, tell } from "../fuzz/flags.js";
import { withJudge } from "../fuzz/inputs.js";

/**
 * Refuses to mix a decoder's failures with those of our own readers. A folder may come from anybody, so the command
 * that it names is shown and never run.
 */
export function checkSameKind(path: string, { exec }: JudgeFlags): void {
  const state = isWorkingFolder(path) ? WorkingFolder.open(path).state : undefined;
  if (!state?.campaigns.length) return;
  const stored = state.read.exec;
  if (stored !== undefined && exec === undefined)
    throw new UsageError(
      `${path} tested a command, which is run only if you give it again: --exec ${shellQuoted(stored)}`,
    );
  if (stored === undefined && exec !== undefined)
    throw new UsageError(`${path} holds a campaign without --exec; name another folder`);
}

/** What a campaign covers: with `--exec`, as much of `wanted` as the command can read. */
export async function scopeOf(wanted: Scope, settings: JudgeSettings): Promise<Scope> {
  if (settings.read.exec === undefined) return wanted;
  return withJudge(settings, (lane) => checkDecoder(lane as ExternalLane, wanted, tell));
}
