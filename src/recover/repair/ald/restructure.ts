import { asciiBytes } from "../../../core/bytes.js";
import { endOf, type Span } from "../../../core/node.js";
import { grouped, plural } from "../../../core/wording.js";
import { MOST_ENTRIES } from "../../../formats/ald/sectors.js";
import { readVolume, type Volume } from "../../../formats/ald/volume.js";
import { type AldFile, writeAld } from "../../../formats/ald/write.js";
import { decodeGameText } from "../../../formats/pms/game-text.js";
import type { RepairJob } from "../repairer.js";
import { aldActions } from "./actions.js";
import { type Numbering, numberTheRest, recoverLinks } from "./file-numbers.js";
import { findFooter, findHeaders } from "./headers.js";
import { type PlacedEntry, placeEntries } from "./positions.js";
import { type Remains, remainsOf } from "./remains.js";
import { dataLength } from "./salvage.js";
import { placeVanished } from "./vanished.js";

const NO_TIME = { low: 0, high: 0 };
const NOTHING = new Uint8Array(0);

/** A volume whose tables and headers are sound, though its pictures may not be. */
export interface Restructured {
  bytes: Uint8Array;
  /** Where each entry's data lies in the input. */
  sources: Span[];
}

/** An entry to write, and where its data lies in the input. */
interface Taken {
  offset: number;
  file: AldFile;
}

function withoutUnread({ bytes, unread }: RepairJob): Uint8Array {
  const known = unread.length > 0 ? new Uint8Array(bytes) : bytes;
  for (const span of unread) known.fill(0, span.offset, endOf(span));
  return known;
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

/** The bytes before the first entry, wherever that is or was. */
function tablesOf(bytes: Uint8Array, { start, position }: PlacedEntry, { starts }: Remains): Uint8Array {
  return bytes.subarray(0, position > 1 ? Math.min(start, starts[0] ?? start) : start);
}

function takeEntries(
  bytes: Uint8Array,
  entries: readonly PlacedEntry[],
  end: number,
  job: RepairJob,
): Map<number, Taken> {
  const hasPictures = entries.some(({ name }) => name && /\.pms$/i.test(decodeGameText(name).text));
  return new Map(
    entries.map((entry, index) => {
      const length = dataLength(bytes, entry, entries[index + 1]?.start ?? end);
      return [
        entry.position,
        { offset: entry.dataStart, file: takeEntry(entry, length, hasPictures ? ".pms" : ".dat", job) },
      ];
    }),
  );
}

function writeVolume(
  taken: Map<number, Taken>,
  positions: readonly number[],
  { volume, links }: Numbering,
): Restructured {
  const empty = (position: number): Taken => ({
    offset: 0,
    file: { name: asciiBytes(`lost-${position}`), timestamp: NO_TIME, data: NOTHING },
  });
  const written = positions.map((position) => taken.get(position) ?? empty(position));
  const moved = new Map(positions.map((position, index) => [position, index + 1]));
  const movedLinks = links.map((link) => {
    const position = link.volume === volume ? (moved.get(link.position) ?? 0) : link.position;
    return { volume: position === 0 ? 0 : link.volume, position };
  });
  return {
    bytes: writeAld({ volume, links: movedLinks, files: written.map(({ file }) => file) }),
    sources: written.map(({ offset, file }) => ({ offset, length: file.data.length })),
  };
}

export function restructure(job: RepairJob): Restructured | undefined {
  const bytes = withoutUnread(job);
  const stored = readVolume(bytes);
  const footer = findFooter(bytes);
  const remains = remainsOf(bytes, stored, footer);
  const headers = findHeaders(bytes, remains.end, remains.starts[0]);
  const placed = placeEntries(bytes, headers, remains).filter(({ position }) => position <= MOST_ENTRIES);
  if (placed.length === 0) return undefined;

  job.act(
    aldActions.tables,
    `rebuilt the pointer table and the footer from the ${plural(placed.length, "entry", "entries")} found`,
  );
  const count = Math.max(remains.count ?? 0, placed.at(-1)!.position);
  const tables = tablesOf(bytes, placed[0]!, remains);
  const numbering = recoverLinks({ tables, count, statedStart: stored.linkStart, footerVolume: footer?.volume }, job);
  const entries = placeVanished(placed, remains, numbering, job);
  numberTheRest(numbering, entries, job);
  const taken = takeEntries(bytes, entries, remains.end, job);
  const volume = writeVolume(taken, positionsToWrite(entries, count, numbering, job), numbering);
  return { ...volume, bytes: disguise(volume.bytes, stored) };
}
