import type { Severity } from "../../core/finding.js";
import { GAP } from "../../core/gaps.js";
import { endOf, type Span } from "../../core/node.js";
import type { PacketKind } from "../../core/packets.js";
import type { OpenedFile } from "./opened-file.js";
import type { Selection } from "./selection.js";

const FIELD_TONES = 6;

/** The name of a colour in the style sheet. */
export type Tone = `field-${number}` | PacketKind["family"] | "gap";

export interface HexCell {
  offset: number;
  value: number;
  tone?: Tone;
  /** A field or a packet begins here. */
  starts?: boolean;
  damage?: Severity;
  mark?: "lit" | "source";
}

export const fieldTone = (name: string, ordinal: number): Tone =>
  name === GAP ? "gap" : `field-${ordinal % FIELD_TONES}`;

/** How to show some bytes: coloured by field, inside a pixel stream by packet, with damage and the selection on top. */
export function hexCells(file: OpenedFile, window: Span, selection?: Selection): HexCell[] {
  const bytes = file.source.bytes.subarray(window.offset, endOf(window));
  const cells = Array.from(bytes, (value, at): HexCell => ({ offset: window.offset + at, value }));
  const cellsOf = (span: Span): HexCell[] =>
    cells.slice(Math.max(0, span.offset - window.offset), Math.max(0, endOf(span) - window.offset));
  const paint = (span: Span, tone: Tone, start = span.offset): void => {
    for (const cell of cellsOf(span)) Object.assign(cell, { tone, starts: cell.offset === start });
  };

  const longestFirst = file.fields.leaves.overlapping(window).sort((a, b) => b.length - a.length);
  for (const leaf of longestFirst) paint(leaf, fieldTone(leaf.node.name, leaf.ordinal), leaf.unit.offset);
  for (const index of file.pictures.streamingIn(window)) {
    const { packets } = file.pictures.get(index);
    for (const packet of packets.within(packets.touching(window))) paint(packet, packet.kind.family);
  }
  for (const finding of file.damage.overlapping(window)) {
    for (const cell of cellsOf(finding)) if (cell.damage !== "error") cell.damage = finding.severity;
  }
  for (const cell of selection?.sourceSpans?.flatMap(cellsOf) ?? []) cell.mark = "source";
  for (const cell of selection?.spans.flatMap(cellsOf) ?? []) cell.mark = "lit";
  return cells;
}
