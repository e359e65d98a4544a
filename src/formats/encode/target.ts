import type { Encoder } from "../../core/encoder.js";
import { UsageError } from "../../core/errors.js";
import type { Format, FormatId } from "../../core/format.js";
import { exportPng } from "../png-image/export.js";
import { formats } from "../registry.js";

/** A format that pictures can be written in. */
export interface Target extends Pick<Format, "id" | "title" | "extensions" | "colorModes"> {
  encoder: Encoder;
}

export const pngTarget: Target = {
  id: "png",
  title: "PNG",
  extensions: [".png"],
  encoder: {
    writers: ["kt-forensics"],
    holds: () => true,
    gamut: () => ({
      maxSide: 2 ** 31 - 1,
      maxColors: Number.POSITIVE_INFINITY,
      nearest: (color) => color,
      precision: "8 bits a channel",
    }),
    write: (image) => exportPng(image),
  },
};

export const targets: readonly Target[] = [
  pngTarget,
  ...formats.filter((format): format is Format & Target => format.encoder !== undefined),
];

export function targetById(id: FormatId): Target {
  const target = targets.find((candidate) => candidate.id === id);
  if (target) return target;
  const container = formats.find((format) => format.id === id);
  const problem = container ? `${container.title} is a container, not a picture format` : `unknown format "${id}"`;
  throw new UsageError(`${problem}; pictures can be written as ${targets.map((known) => known.id).join(", ")}`);
}
