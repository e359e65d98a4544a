export type { EncodeOptions } from "./core/encoder.js";
export { UsageError } from "./core/errors.js";
export type { Finding, Severity, Verdict } from "./core/finding.js";
export type { Entry, FormatId } from "./core/format.js";
export type { ColorModel, DecodedImage, Image } from "./core/image.js";
export type { Node } from "./core/node.js";
export type { DecodeOptions, InspectOptions } from "./core/options.js";
export type { Packet } from "./core/packets.js";
export { PixelPool } from "./core/pixel-pool.js";
export { type RgbaOptions, toRgba } from "./core/rgba.js";
export { check } from "./formats/check.js";
export { encode } from "./formats/encode/encode.js";
export { type Decoded, decode, type Inspected, inspect } from "./formats/read.js";
export { type CarveHit, type CarveOptions, Carver, carve } from "./recover/carve/index.js";
export {
  type Fill,
  Origin,
  type RepairAction,
  type RepairedImage,
  type RepairOptions,
  type RepairResult,
  repair,
} from "./recover/repair/index.js";
