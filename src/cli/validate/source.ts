import { availableParallelism } from "node:os";
import { UsageError } from "../../core/errors.js";
import type { Span } from "../../core/node.js";
import type { Row, Settings } from "../../report/validation/writer.js";
import { readRescueMap } from "../../system/read-rescue-map.js";
import { isFolder } from "../../system/walk.js";
import type { ValidateFlags } from "./flags.js";
import { allInputs, inputsAt } from "./inputs.js";
import { checkAll } from "./schedule.js";

const MOST_DEFAULT_JOBS = 16;
const COUNTED_AT_A_TIME = 2000;

/** Where a run's rows come from: files, or saved reports. */
export interface Source {
  settings: Settings;
  batches: AsyncIterable<Row[]>;
  /** How many rows there will be, as far as is known yet. */
  total(): number | undefined;
  /** Once the batches have ended: why some rows are lacking. */
  gaps(): string[];
}

function unreadOf(paths: readonly string[], { map, filesFrom }: ValidateFlags): Span[] | undefined {
  if (map === undefined) return undefined;
  if (paths.length === 1 && filesFrom === undefined && !isFolder(paths[0]!)) return readRescueMap(map);
  throw new UsageError("a mapfile describes one file, so --map takes one input; kt-carve --map searches a whole disk");
}

/** A second walk that runs ahead of the work, a step at each call, and only if there is a bar to show it. */
function counter(paths: readonly string[], flags: ValidateFlags): Source["total"] {
  if (!process.stderr.isTTY || flags.filesFrom !== undefined) return () => undefined;
  const ahead = inputsAt(paths, flags);
  let total = 0;
  return () => {
    for (let step = 0; step < COUNTED_AT_A_TIME && !ahead.next().done; step++) total++;
    return total;
  };
}

export function fileSource(
  paths: readonly string[],
  flags: ValidateFlags,
  thumbnails: boolean,
  warn: (message: string) => void,
): Source {
  const { shard, jobs = Math.min(availableParallelism(), MOST_DEFAULT_JOBS) } = flags;
  const inputs = allInputs(paths, flags, (path, reason) => warn(`skipped ${path}: ${reason}`));
  return {
    settings: shard ? { shard: `${shard.index}/${shard.count}` } : {},
    batches: checkAll(inputs, { flags, thumbnails, unread: unreadOf(paths, flags) }, jobs),
    total: counter(paths, flags),
    gaps: () => [],
  };
}
