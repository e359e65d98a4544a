import { checkMergeable, mergeInto } from "../../../fuzz/folder/merge.js";
import { isWorkingFolder, WorkingFolder } from "../../../fuzz/folder/working-folder.js";
import { publish } from "./publish.js";

export async function merge(paths: string[], flags: { out: string; json?: boolean }): Promise<void> {
  const sources = paths.map((path) => WorkingFolder.open(path));
  checkMergeable(isWorkingFolder(flags.out) ? [WorkingFolder.open(flags.out), ...sources] : sources);
  const target = WorkingFolder.claim(flags.out);
  try {
    for (const source of sources) mergeInto(target, source);
    target.save();
    await publish(target, flags);
  } finally {
    target.release();
  }
}
