import type { Failure } from "../folder/state.js";
import { type Input, shortHash } from "../input.js";
import { type Effort, minimize } from "../minimize.js";
import type { Fault } from "../oracles/oracle.js";
import type { Judge } from "../worker/judge.js";

/** Each step that still hangs or still dies costs a whole time limit. */
const FATAL_EFFORT: Effort = { tries: 300, steps: 3 };

/** Equal for failures with one cause. That of an exception or a sanitizer's report is its place, whatever format led there. */
export function failureId({ oracle, cause }: Pick<Fault, "oracle" | "cause">, format: string | null): string {
  const scope = oracle === "exception" || oracle === "sanitizer" ? "" : format;
  return `${oracle}-${shortHash(`${scope} ${cause}`, 8)}`;
}

/** The fault that an input shows under the first of `variants` that shows one. */
export async function findFault(
  judge: Judge,
  input: Input,
  variants: readonly number[],
): Promise<{ fault: Fault; format: string | null; variant: number } | undefined> {
  for (const variant of variants) {
    const { fault, format } = (await judge.judge(input, variant)).outcome;
    if (fault) return { fault, format, variant };
  }
  return undefined;
}

/** Gives a smaller input with the same oracle and cause, and the fault as that one shows it. */
export async function minimizeFault(
  judge: Judge,
  { bytes, extension }: Input,
  original: Fault & Pick<Failure, "variant">,
): Promise<{ bytes: Uint8Array; fault: Fault }> {
  let fault: Fault = original;
  const stillFails = async (candidate: Uint8Array): Promise<boolean> => {
    const found = await judge.faultLike(original, { bytes: candidate, extension });
    if (found?.oracle !== original.oracle || found.cause !== original.cause) return false;
    fault = found;
    return true;
  };
  const isFatal = /^(stuck|died) /.test(original.cause);
  return { bytes: await minimize(bytes, stillFails, isFatal ? FATAL_EFFORT : judge.effort), fault };
}
