import { UsageError } from "../../src/core/errors.js";
import { addTally } from "../engine/tally.js";
import type { Failure, State } from "./state.js";
import type { WorkingFolder } from "./working-folder.js";

const union = <Item>(a: readonly Item[], b: readonly Item[]): Item[] => [...new Set([...a, ...b])];

/** Throws if adding the folders up would count a run twice or mix the branches of two builds. */
export function checkMergeable(sources: readonly WorkingFolder[]): void {
  const owners = new Map<string, string>();
  const measured = sources.filter(({ state }) => state.coverage.build !== "");
  const other = measured.find(({ state }) => state.coverage.build !== measured[0]!.state.coverage.build);
  if (other)
    throw new UsageError(
      `${measured[0]!.path} and ${other.path} come from different builds; give their queue/ folders to distill`,
    );
  const stranger = measured.find(({ state }) => state.read.exec !== measured[0]!.state.read.exec);
  if (stranger) throw new UsageError(`${measured[0]!.path} and ${stranger.path} did not test the same --exec command`);
  for (const { path, state } of sources) {
    for (const { seed, shard, setup } of state.campaigns) {
      const key = `${seed} ${shard} ${setup}`;
      if (owners.has(key))
        throw new UsageError(`${owners.get(key)} and ${path} both hold shard ${shard} of seed ${seed}`);
      owners.set(key, path);
    }
  }
}

function addCounts(sum: State, more: State): void {
  sum.campaigns.push(...more.campaigns);
  sum.layers = union(sum.layers, more.layers);
  sum.formats = union(sum.formats, more.formats);
  if (more.read.maxPixels > sum.read.maxPixels) sum.read = more.read;
  sum.runs += more.runs;
  sum.seconds += more.seconds;
  addTally(sum.tally, more.tally);
  if (more.coverage.build)
    sum.coverage = { ...more.coverage, reached: union(sum.coverage.reached, more.coverage.reached) };
}

function addFailure(target: WorkingFolder, source: WorkingFolder, failure: Failure): void {
  const { failures } = target.state;
  const known = failures.find(({ id }) => id === failure.id);
  const count = failure.count + (known?.count ?? 0);
  const sizeOf = ({ minimizedSize, size }: Failure): number => minimizedSize ?? size;
  if (known && sizeOf(known) <= sizeOf(failure)) {
    target.writeFailure(Object.assign(known, { count }));
    return;
  }
  const merged = { ...failure, count };
  failures[known ? failures.indexOf(known) : failures.length] = merged;
  for (const kind of ["input", "minimized"] as const)
    target.writeFailure(merged, kind, source.failureInput(failure, kind)?.bytes);
  for (const name of failure.attachments ?? []) {
    const data = source.attachment(failure, name);
    if (data) target.attach(merged, name, data);
  }
}

/** Adds a folder's counts, queue and failures to `target`. Of two failures with one cause, the smaller file is kept. */
export function mergeInto(target: WorkingFolder, source: WorkingFolder): void {
  addCounts(target.state, source.state);
  const queued = new Set(target.state.queue.map(({ file }) => file));
  for (const entry of source.state.queue) {
    const input = queued.has(entry.file) ? undefined : source.queued(entry.file);
    if (input) target.state.queue.push({ ...entry, file: target.enqueue(input) });
  }
  for (const failure of source.state.failures) addFailure(target, source, failure);
}
