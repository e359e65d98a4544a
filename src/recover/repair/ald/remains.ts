import { readSlots, soundPointers } from "../../../formats/ald/pointers.js";
import { FOOTER_SIZE, SECTOR } from "../../../formats/ald/sectors.js";
import type { Volume } from "../../../formats/ald/volume.js";
import type { findFooter } from "./headers.js";

/** What is left of the tables. */
export interface Remains {
  /** Where the pointers put entry 1, 2, ... and then the footer; undefined for a pointer that cannot be believed. */
  starts: readonly (number | undefined)[];
  /** The number of entries, if the footer or a whole pointer table tells. */
  count?: number;
  /** Where the entries end. */
  end: number;
}

export function remainsOf(bytes: Uint8Array, { table }: Volume, footer: ReturnType<typeof findFooter>): Remains {
  const believed = (pointers: number[]): (number | undefined)[] =>
    soundPointers({ ...table, pointers }, Number.POSITIVE_INFINITY).map((isSound, index) =>
      isSound ? pointers[index]! * SECTOR : undefined,
    );
  const isWhole = (starts: Remains["starts"]): boolean => starts.length > 1 && !starts.includes(undefined);
  const stored = believed(table.pointers);
  // The footer's count is believed, unless the pointers that it counts are worse than those that lead to it.
  const counted = believed(footer?.numEntries ? readSlots(bytes, footer.numEntries + 1).sectors : []);
  const leadsToFooter = isWhole(stored) && (!footer || stored.at(-1) === footer.start);
  const isStoredBetter = leadsToFooter && !(isWhole(counted) && counted.length > stored.length);
  const starts = isStoredBetter || counted.length === 0 ? stored : counted;
  const count = isStoredBetter ? stored.length - 1 : footer?.numEntries || undefined;
  // Noise in place of the table has a few pointers that happen to rise.
  const isTable = starts.filter((start) => start !== undefined).length > starts.length * 0.75;
  const hasBrokenFooter = bytes.length % SECTOR === FOOTER_SIZE && !(isWhole(stored) && stored.at(-1)! > bytes.length);
  return {
    starts: isTable ? starts : [],
    count,
    end: footer?.start ?? bytes.length - (hasBrokenFooter ? FOOTER_SIZE : 0),
  };
}
