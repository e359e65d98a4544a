import type { Verdict } from "../../core/finding.js";

export const Exit = { ok: 0, damaged: 1, usage: 2, bug: 3 } as const;

export const EXIT_OF_VERDICT: Record<Verdict, number> = {
  valid: Exit.ok,
  damaged: Exit.damaged,
  unrecognized: Exit.damaged,
  refused: Exit.usage,
};

/** With several inputs, the highest code wins. */
export function raiseExitCode(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? Exit.ok), code);
}
