import { plural } from "../../core/wording.js";
import { skipSpaces } from "./characters.js";
import type { Fault } from "./faults.js";
import { pmapFindings } from "./findings.js";
import type { MapText } from "./map-text.js";

const isError = ({ kind }: Fault): boolean => kind.severity === "error";

/** Each error with the faults that follow it with only white space between. */
function runsOf(faults: readonly Fault[], { bytes }: MapText): Fault[][] {
  const runs: Fault[][] = [];
  let reach = -1;
  for (const fault of faults) {
    if (fault.from <= reach && fault.kind !== pmapFindings.truncated) runs.at(-1)!.push(fault);
    else runs.push([fault]);
    if (isError(fault)) reach = Math.max(reach, skipSpaces(bytes, fault.to, bytes.length));
  }
  return runs;
}

/** Lines of prose that break into the map's own words are a piece of another file: one cause, and so one error. */
export function joinForeignText(faults: readonly Fault[], text: MapText): readonly Fault[] {
  if (!faults.some(({ moreLines }) => moreLines)) return faults;
  return runsOf(faults, text).flatMap((run) => {
    const errors = run.filter(isError);
    if (!errors.some(({ moreLines }) => moreLines) || errors.every(({ kind }) => kind === pmapFindings.comment))
      return run;
    const [from, to] = [errors[0]!.from, errors.reduce((end, error) => Math.max(end, error.to), 0)];
    const size = plural(text.span(from, to).length, "byte");
    const message = `a stretch of ${size} holds other text, ${text.quote(from, to)}; any pixels listed there are missing`;
    return [{ kind: pmapFindings.foreignData, from, to, message }];
  });
}
