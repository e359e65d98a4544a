import { UsageError } from "../../core/errors.js";
import { grouped } from "../../core/wording.js";
import { Carver } from "../../recover/carve/index.js";
import type { CarvingSummary } from "../../report/carving/writer.js";
import { Progress } from "../../system/progress.js";
import { STANDARD_INPUT } from "../../system/read-input.js";
import { readRescueMap } from "../../system/read-rescue-map.js";
import { StreamInput } from "../../system/stream-input.js";
import { isSystemError, reasonOf } from "../../system/system-error.js";
import { Exit, raiseExitCode } from "../shared/exit-code.js";
import type { CarveFlags } from "./flags.js";
import { Reports } from "./reports.js";
import { createSaver } from "./save.js";

const MEBIBYTE = 2 ** 20;
/** Each write wakes the program that reads it, so hits that come close together are printed together. */
const PRINT_INTERVAL_MILLISECONDS = 100;
const STANDARD_INPUT_PATH = "/dev/stdin";

/** Feeds the whole input to the carver. A failed read ends the input, and is given back so that no hit is lost. */
async function search(input: StreamInput, carver: Carver, reports: Reports): Promise<UsageError | undefined> {
  const progress = new Progress("MiB");
  let failure: UsageError | undefined;
  const read = (space: Uint8Array): number => {
    try {
      return input.read(space);
    } catch (error) {
      if (!isSystemError(error)) throw error;
      const advice = "copy a failing disk with ddrescue, and carve the copy with --map";
      failure = new UsageError(`${input.path}: ${reasonOf(error)} after byte ${grouped(carver.position)}; ${advice}`);
      return 0;
    }
  };
  // A pipe may stall at the next read, so nothing is held back for it.
  const interval = input.size === undefined ? 0 : PRINT_INTERVAL_MILLISECONDS;
  let printsAt = 0;
  try {
    while (carver.pull(read) > 0) {
      if (reports.hasUnprinted && performance.now() >= printsAt) {
        progress.clear();
        await reports.print();
        printsAt = performance.now() + interval;
      }
      progress.update(Math.floor(carver.position / MEBIBYTE), input.size && Math.ceil(input.size / MEBIBYTE));
    }
    carver.finish();
  } finally {
    progress.clear();
    input.close();
    // Files that were written before a failure are still listed.
    await reports.print();
  }
  return failure;
}

export async function runCarve(path: string, flags: CarveFlags): Promise<void> {
  if (flags.output === undefined && !flags.list) {
    throw new UsageError("name a folder for the pictures with -o FOLDER, or add --list to write nothing");
  }
  const { only: formats, maxLength, maxPixels, force, map } = flags;
  const input = new StreamInput(path);
  const unread = map === undefined ? undefined : readRescueMap(map);
  const summary: CarvingSummary = { size: 0, valid: 0, damaged: 0, refused: 0 };
  const carver = new Carver(
    (hit, bytes) => {
      summary[hit.verdict]++;
      reports.add(save(hit, bytes), bytes);
    },
    { formats, maxLength, maxPixels, unread, size: input.size },
  );
  const inputs = [path === STANDARD_INPUT ? STANDARD_INPUT_PATH : path, ...(map === undefined ? [] : [map])];
  const reports = await Reports.open(path, flags, { force, inputs });
  const save = await createSaver(flags, { force, inputs });

  const failure = await search(input, carver, reports);
  reports.finish({ ...summary, size: carver.position });
  await reports.print();
  if (failure) throw failure;
  if (summary.refused > 0) raiseExitCode(Exit.usage);
}
