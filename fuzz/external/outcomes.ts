/** The ways in which someone else's decoder can fail, each with what a sound one does. They are the run's oracles. */
export const OUTCOMES = {
  crash: "no signal ends the decoder",
  sanitizer: "no sanitizer reports anything",
  hang: "the decoder ends within the time limit",
  accepts: "a damaged file makes it exit with an error",
  rejects: "a valid file makes it exit with 0",
  pixels: "the PNG that it writes has our pixels",
} as const;

export type OutcomeName = keyof typeof OUTCOMES;

export const OUTCOME_NAMES = Object.keys(OUTCOMES) as OutcomeName[];

/** Whether a failure makes the run fail. Without `--fail-on`, all do. */
export const isCounted = ({ oracle }: { oracle: string }, { failOn }: { failOn?: readonly string[] }): boolean =>
  failOn?.includes(oracle) ?? true;
