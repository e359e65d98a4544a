import { UsageError } from "../../core/errors.js";
import type { Finding, Verdict } from "../../core/finding.js";
import type { Entry, FormatId } from "../../core/format.js";
import type { DecodedImage, Image } from "../../core/image.js";
import { endOf } from "../../core/node.js";
import type { DecodeOptions } from "../../core/options.js";
import { plural } from "../../core/wording.js";
import { pngTarget } from "../../formats/encode/target.js";
import { importPng, isPng } from "../../formats/png-image/index.js";
import { decode } from "../../formats/read.js";
import { systemPath } from "../../system/file-name.js";
import { readInput } from "../../system/read-input.js";
import { decodeOptionsOf } from "../shared/read-options.js";
import type { ConvertFlags } from "./flags.js";

/** An archive whose pictures have more pixels than this is decoded a second time rather than held in memory. */
const MOST_PIXELS_HELD = 2 ** 24;

export interface Picture {
  image: Image;
  /** What reading it has lost already. */
  losses: string[];
}

/** A file that was read. */
export interface Source {
  path: string;
  bytes: Uint8Array;
  format: FormatId | null;
  verdict: Verdict;
  findings: Finding[];
  /** The picture of a file that is no archive. */
  picture?: Picture;
  /** Each has a number: its own, or else its place counted from 1. */
  entries: Entry[];
  forEachImage(visit: (image: DecodedImage) => void): void;
}

export function openPng(path: string, bytes: Uint8Array, { maxPixels, strip }: ConvertFlags): Source {
  const { image, faults, losses } = importPng(bytes, { maxPixels, metadata: !strip });
  const verdict = faults.length > 0 ? "damaged" : "valid";
  const picture = image && { image, losses };
  return { path, bytes, format: pngTarget.id, verdict, findings: faults, picture, entries: [], forEachImage() {} };
}

function openDecoded(path: string, bytes: Uint8Array, options: DecodeOptions): Source {
  const held: DecodedImage[] = [];
  let pixels = 0;
  let count = 0;
  const onImage = (image: DecodedImage): void => {
    pixels += image.pixels.length;
    if (count++ === 0 || pixels <= MOST_PIXELS_HELD) held.push(image);
  };
  const { format, verdict, findings, entries } = decode(bytes, { ...options, onImage });
  const [image] = held;
  return {
    path,
    bytes,
    format,
    verdict,
    findings,
    picture: entries.length === 0 && image && image.pixels.length > 0 ? { image, losses: [] } : undefined,
    entries: entries.map((entry, index) => ({ ...entry, number: entry.number ?? index + 1 })),
    forEachImage(visit) {
      if (held.length === count) for (const each of held) visit(each);
      else decode(bytes, { ...options, onImage: visit });
    },
  };
}

/** Reads one of our formats, or else a plain PNG. */
export function openSource(path: string, flags: ConvertFlags): Source {
  const bytes = readInput(systemPath(path), flags.maxBytes);
  const source = flags.as === pngTarget.id ? undefined : openDecoded(path, bytes, decodeOptionsOf(flags, path));
  if (source && (source.format !== null || !isPng(bytes))) return source;
  try {
    return openPng(path, bytes, flags);
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}

export const dataOf = ({ bytes }: Source, entry: Entry): Uint8Array => bytes.subarray(entry.offset, endOf(entry));

export const entryLabel = ({ path }: Source, { number, name }: Entry): string =>
  `${path} entry ${number}${name ? ` (${name})` : ""}`;

/** The entry with this number, or else this name. */
export function findEntry({ path, entries }: Source, wanted: string): Entry {
  const numbered = entries.filter(({ number }) => /^\d+$/.test(wanted) && number === Number(wanted));
  const found = numbered.length > 0 ? numbered : entries.filter(({ name }) => name === wanted);
  if (found.length === 1) return found[0]!;
  if (found.length > 1) {
    throw new UsageError(
      `${path} has ${found.length} entries "${wanted}": ${found.map(({ number }) => number).join(", ")}`,
    );
  }
  if (entries.length === 0) throw new UsageError(`${path} has no entries; --entry is for archives`);
  throw new UsageError(
    `${path} has no entry ${wanted}; kt-inspect lists its ${plural(entries.length, "entry", "entries")}`,
  );
}
