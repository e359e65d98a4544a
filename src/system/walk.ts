import { type Dirent, opendirSync, type Stats, statSync } from "node:fs";
import { basename, sep } from "node:path";
import { generalFindings } from "../core/general-findings.js";
import { decodeFileName, systemPath } from "./file-name.js";
import { RefusedInput, STANDARD_INPUT } from "./read-input.js";
import { isSystemError, reasonOf } from "./system-error.js";

export interface WalkedFile {
  /** `readInput` takes it as it is; `node:fs` needs `systemPath(path)`. */
  path: string;
  /** Its path below the folder that was named; its own name if it was named itself. */
  relative: string;
  /** Set for a folder that could not be listed. */
  failure?: RefusedInput;
}

/** Hears of what lies in a folder but is no file: a pipe, a socket, a device, or a link to one of them or to a folder. */
export type SkipListener = (path: string, reason: string) => void;

interface Listing {
  names: string[];
  /** The few entries that are not plain files. */
  others: Map<string, Dirent>;
}

/** Undefined for a path that leads nowhere; reading it will say why. */
function statusOf(path: string): Stats | undefined {
  try {
    return statSync(systemPath(path));
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}

export const isFolder = (path: string): boolean => path !== STANDARD_INPUT && statusOf(path)?.isDirectory() === true;

function list(path: string): Listing {
  const listing: Listing = { names: [], others: new Map() };
  // Node's types lack the "buffer" encoding that its `opendir` has.
  const folder = opendirSync(systemPath(path), { encoding: "buffer" as BufferEncoding, bufferSize: 256 });
  try {
    for (let entry = folder.readSync(); entry; entry = folder.readSync()) {
      const name = decodeFileName(entry.name as unknown as Buffer);
      listing.names.push(name);
      if (!entry.isFile()) listing.others.set(name, entry);
    }
  } finally {
    folder.closeSync();
  }
  listing.names.sort();
  return listing;
}

/** Links to folders are not followed: they may loop, or lead off the disk that is being examined. */
function reasonToSkip(path: string, entry: Dirent): string | undefined {
  const target = entry.isSymbolicLink() ? statusOf(path) : entry;
  if (!target || target.isFile()) return undefined;
  return target.isDirectory() ? "a link to a folder" : "not a regular file";
}

function* walkFolder(path: string, relative: string, onSkip?: SkipListener): Generator<WalkedFile> {
  let listing: Listing;
  try {
    listing = list(path);
  } catch (error) {
    const reason = `the folder cannot be listed: ${reasonOf(error)}`;
    yield { path, relative, failure: new RefusedInput(path, generalFindings.unreadable, reason) };
    return;
  }
  const prefix = path.endsWith(sep) ? path : path + sep;
  for (const name of listing.names) {
    const file = { path: prefix + name, relative: relative ? relative + sep + name : name };
    const entry = listing.others.get(name);
    if (entry?.isDirectory()) {
      yield* walkFolder(file.path, file.relative, onSkip);
      continue;
    }
    const reason = entry && reasonToSkip(file.path, entry);
    if (reason) onSkip?.(file.path, reason);
    else yield file;
  }
}

/**
 * The files at or below each path, depth first, with a folder's names sorted alike on every machine.
 * A path that is no folder comes out as it is, even if missing, so that reading it reports the fault.
 */
export function* walk(paths: Iterable<string>, onSkip?: SkipListener): Generator<WalkedFile> {
  for (const path of paths) {
    if (isFolder(path)) yield* walkFolder(path, "", onSkip);
    else yield { path, relative: basename(path) };
  }
}
