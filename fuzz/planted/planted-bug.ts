/** A patch that only the benchmark's own builds receive. Shipped code has no switch for it. */
export interface PlantedBug {
  id: string;
  what: string;
  /** Below src/formats/. */
  file: string;
  /** Stands in the file exactly once. */
  find: string;
  replace: string;
  /** For a hang: a quick way to fail on the same inputs, for the build that has all bugs and meets it often. */
  amongOthers?: string;
}

export const pathOf = ({ file }: PlantedBug): string => `src/formats/${file}`;

export function plant(bug: PlantedBug, source: string): string {
  const [before, after, ...more] = source.split(bug.find);
  if (after === undefined || more.length > 0)
    throw new Error(`the patch ${bug.id} no longer applies to ${pathOf(bug)}`);
  return before + bug.replace + after;
}
