import type { Carving } from "./carving.js";
import type { Encoder } from "./encoder.js";
import type { FindingKind } from "./finding.js";
import type { Node, Span } from "./node.js";
import type { ReadContext } from "./read-context.js";

export type FormatId =
  | "pkm"
  | "pms8"
  | "pms16"
  | "ald"
  | "garmin-bitmap"
  | "garmin-prg"
  | "pmap"
  | "pmap-json"
  | "png-pmap"
  // The list may grow, and a user's own .ksy brings its id.
  | (string & {});

/** `certain` is a signature, `likely` a structure that makes sense; `weak` counts only with a fitting extension. */
export type Match = "certain" | "likely" | "weak";

/** A member of a container; the span is its data, without the container's own header. */
export interface Entry extends Span {
  number?: number;
  name?: string;
  /** ISO 8601, UTC. */
  date?: string;
  /** What it holds, when known: a format id, or `png`. */
  format?: string;
}

export interface Container {
  /** The container with new data for the entries whose offsets are given; other entries keep their bytes. */
  rebuild(bytes: Uint8Array, replacements: ReadonlyMap<number, Uint8Array>): Uint8Array;
  /** The name of the rule that `rewrite` follows. */
  writer: string;
  /** Lays the container out from its entries alone, to see whether that writer made it. */
  rewrite?(bytes: Uint8Array): Uint8Array;
}

export interface Format {
  id: FormatId;
  title: string;
  /** Lower case, with the dot; the first is used for output. */
  extensions: readonly string[];
  findings: readonly FindingKind[];
  /** False when pixel values are our own numbering, so that their hash would mean nothing. */
  storesPixelValues: boolean;
  /** The values of the `colorMode` option, for a format that does not state its own. */
  colorModes?: readonly string[];
  probe(bytes: Uint8Array): Match | undefined;
  /** Tells `context` what the bytes hold. Never throws on bad data. Gives a tree when `context.wantsTree`. */
  read(bytes: Uint8Array, context: ReadContext): Node | undefined;
  encoder?: Encoder;
  container?: Container;
  carving?: Carving;
}
