import { asciiBytes } from "../../../core/bytes.js";
import { endOf, type Span } from "../../../core/node.js";
import { grouped, plural } from "../../../core/wording.js";
import { readSlots, soundPointers } from "../../../formats/ald/pointers.js";
import { FOOTER_SIZE, MOST_ENTRIES, SECTOR } from "../../../formats/ald/sectors.js";
import { readVolume, type Volume } from "../../../formats/ald/volume.js";
import { type AldFile, writeAld } from "../../../formats/ald/write.js";
import { decodeGameText } from "../../../formats/pms/game-text.js";
import type { RepairJob } from "../repairer.js";
import { aldActions } from "./actions.js";
import { type Numbering, recoverNumbers } from "./file-numbers.js";
import { findFooter, findHeaders } from "./headers.js";
import { type PlacedEntry, placeEntries, type Remains } from "./positions.js";
import { dataLength } from "./salvage.js";

const NO_TIME = { low: 0, high: 0 };
const NOTHING = new Uint8Array(0);

/** A volume whose tables and headers are sound, though its pictures may not be. */
export interface Restructured {
  bytes: Uint8Array;
  /** Where each entry's data lies in the input. */
  sources: Span[];
}

function withoutUnread({ bytes, unread }: RepairJob): Uint8Array {
  const known = unread.length > 0 ? new Uint8Array(bytes) : bytes;
  for (const span of unread) known.fill(0, span.offset, endOf(span));
  return known;
}

function remainsOf(bytes: Uint8Array, { table }: Volume, footer: ReturnType<typeof findFooter>): Remains {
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

function takeEntry(entry: PlacedEntry, length: number, extension: string, job: RepairJob): AldFile {
  const { start, dataStart, stated, position } = entry;
  const name = entry.name ?? asciiBytes(`recovered-${position}${extension}`);
  const header = { offset: start, length: dataStart - start };
  if (!entry.name) {
    job.act(
      aldActions.header,
      `the name and time of the entry at position ${position} are lost; named it ${decodeGameText(name).text}`,
      header,
    );
  } else if (stated !== length) {
    const message = `${decodeGameText(name).text} states ${plural(stated ?? 0, "byte")}, but ${grouped(length)} are there; set the size to that`;
    job.act(aldActions.size, message, header);
  }
  return { name, timestamp: entry.timestamp ?? NO_TIME, data: job.bytes.subarray(dataStart, dataStart + length) };
}

/** Other volumes carry links to this one's positions, so there a lost entry leaves an empty one in its place. */
function positionsToWrite(
  entries: readonly PlacedEntry[],
  count: number,
  { links, volume }: Numbering,
  job: RepairJob,
): number[] {
  const found = new Set(entries.map(({ position }) => position));
  const all = Array.from({ length: count }, (_, index) => index + 1);
  const hasSiblings = links.some((link) => link.volume !== 0 && link.volume !== volume);
  if (found.size < count) {
    const numbers = links.flatMap((link, index) =>
      link.volume === volume && !found.has(link.position) ? [index + 1] : [],
    );
    const listed =
      numbers.length > 0 ? ` (file ${numbers.slice(0, 10).join(", ")}${numbers.length > 10 ? ", ..." : ""})` : "";
    const outcome = hasSiblings ? "left empty, so that the other volumes' links still fit" : "left out";
    job.act(
      aldActions.lost,
      `nothing is left of ${plural(count - found.size, "entry", "entries")}${listed}; ${outcome}`,
    );
  }
  return hasSiblings ? all : [...found];
}

/** The game subtracts its key from the first pointer. */
function disguise(bytes: Uint8Array, { table }: Volume): Uint8Array {
  const key = table.disguise?.isKnown ? table.disguise.key : 0;
  for (const at of [0, 1, 2]) bytes[at]! += key >> (8 * at);
  return bytes;
}

export function restructure(job: RepairJob): Restructured | undefined {
  const bytes = withoutUnread(job);
  const stored = readVolume(bytes);
  const footer = findFooter(bytes);
  const remains = remainsOf(bytes, stored, footer);
  const headers = findHeaders(bytes, remains.end, remains.starts[0]);
  const entries = placeEntries(bytes, headers, remains).filter(({ position }) => position <= MOST_ENTRIES);
  if (entries.length === 0) return undefined;

  job.act(
    aldActions.tables,
    `rebuilt the pointer table and the footer from the ${plural(entries.length, "entry", "entries")} found`,
  );
  const count = Math.max(remains.count ?? 0, entries.at(-1)!.position);
  const [first] = entries as [PlacedEntry];
  const tables = bytes.subarray(
    0,
    first.position > 1 ? Math.min(first.start, remains.starts[0] ?? first.start) : first.start,
  );
  const clues = { tables, count, statedStart: stored.linkStart, footerVolume: footer?.volume };
  const numbering = recoverNumbers(clues, entries, job);
  const hasPictures = entries.some(({ name }) => name && /\.pms$/i.test(decodeGameText(name).text));
  const taken = new Map(
    entries.map((entry, index) => {
      const length = dataLength(bytes, entry, entries[index + 1]?.start ?? remains.end);
      return [
        entry.position,
        { offset: entry.dataStart, file: takeEntry(entry, length, hasPictures ? ".pms" : ".dat", job) },
      ];
    }),
  );
  const positions = positionsToWrite(entries, count, numbering, job);
  const written = positions.map(
    (position) =>
      taken.get(position) ?? {
        offset: 0,
        file: { name: asciiBytes(`lost-${position}`), timestamp: NO_TIME, data: NOTHING },
      },
  );
  const moved = new Map(positions.map((position, index) => [position, index + 1]));
  const links = numbering.links.map((link) => {
    const position = link.volume === numbering.volume ? (moved.get(link.position) ?? 0) : link.position;
    return { volume: position === 0 ? 0 : link.volume, position };
  });
  const volume = writeAld({ volume: numbering.volume, links, files: written.map(({ file }) => file) });
  return {
    bytes: disguise(volume, stored),
    sources: written.map(({ offset, file }) => ({ offset, length: file.data.length })),
  };
}
