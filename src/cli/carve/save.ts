import { accessSync, constants, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../core/errors.js";
import { endOf, type Span } from "../../core/node.js";
import { hex } from "../../core/wording.js";
import { decode } from "../../formats/read.js";
import type { CarveHit } from "../../recover/carve/index.js";
import { fileNameOf, isCarvedName } from "../../report/carving/file-name.js";
import type { ReportedHit } from "../../report/carving/writer.js";
import { type OutputOptions, writeOutput } from "../../system/output-file.js";
import { reasonOf } from "../../system/system-error.js";
import type { CarveFlags } from "./flags.js";

export type Saver = (hit: CarveHit, bytes: Uint8Array) => ReportedHit;

function namesIn(folder: string): string[] {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return readdirSync(folder);
  } catch (error) {
    throw new UsageError(`${folder} cannot be written: ${reasonOf(error)}`);
  }
}

/** A mapfile for the carved file alone, which `kt-repair --map` takes. */
function rescueMapOf(unread: readonly Span[], length: number): string {
  const lines = ["# Mapfile, written by kt-carve", "0x00000000  +  1"];
  const add = (from: number, to: number, status: string): void => {
    if (to > from) lines.push(`0x${hex(from, 8)}  0x${hex(to - from, 8)}  ${status}`);
  };
  let reached = 0;
  for (const hole of unread) {
    add(reached, hole.offset, "+");
    reached = endOf(hole);
    add(hole.offset, reached, "-");
  }
  add(reached, length, "+");
  return `${lines.join("\n")}\n`;
}

export async function createSaver(
  { output, list, png, maxPixels }: CarveFlags,
  options: OutputOptions,
): Promise<Saver> {
  if (list || output === undefined) return (hit) => ({ ...hit, file: null });
  // Better now than hours into a disk.
  const earlier = namesIn(output).find(isCarvedName);
  if (earlier && !options.force) {
    throw new UsageError(
      `${join(output, earlier)} already exists; name another folder, or add --force to replace files`,
    );
  }
  const exportPng = png ? (await import("../../formats/png-image/export.js")).exportPng : undefined;
  return (hit, bytes) => {
    const save = (data: Uint8Array | string, extension?: string): string => {
      const path = join(output, fileNameOf(hit, extension));
      writeOutput(path, data, options);
      return path;
    };
    const saved: ReportedHit = { ...hit, file: save(bytes) };
    if (hit.unread) saved.map = save(rescueMapOf(hit.unread, hit.length), ".map");
    const image = exportPng && decode(bytes, { format: hit.format, maxPixels }).images[0];
    if (exportPng && image) saved.png = save(exportPng(image, { clearMissing: true }), ".png");
    return saved;
  };
}
