import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Severity } from "../../core/finding.js";
import { GAP } from "../../core/gaps.js";
import type { Span } from "../../core/node.js";
import { printable } from "../../core/printable.js";
import { pointOf } from "../hooks/use-gestures.js";
import { moveByKey } from "../model/grid-keys.js";
import { fieldTone } from "../model/hex-cells.js";
import type { OpenedFile } from "../model/opened-file.js";
import { clustered, sectionsOf } from "../model/sections.js";
import { offsetName, spanName } from "../model/wording.js";
import type { PaneProps } from "./pane.js";

/** The strip tells apart this many places. */
const STEPS = 400;
const SEVERITIES: readonly Severity[] = ["warning", "error"];

const placed = ({ offset, length }: Span, size: number): Record<string, string> => ({
  "--start": `${(offset / size) * 100}%`,
  "--length": `${(length / size) * 100}%`,
});

function marksOf(file: OpenedFile): VNode[] {
  const size = file.source.bytes.length;
  const marks = (name: string, spans: readonly Span[]): VNode[] =>
    clustered(spans, size / STEPS).map((span) => (
      <span class={name} style={placed(span, size)} title={`${name}: ${spanName(span)}`} />
    ));
  const sections = sectionsOf(file).map((section, at) => {
    const label = printable(section.label);

    return (
      <span
        class="section"
        data-tone={fieldTone(label, at)}
        style={placed(section, size)}
        title={`${printable(section.path)}:  ${spanName(section)}`}
      >
        <span>{label}</span>
      </span>
    );
  });
  const gaps = file.fields.leaves.items.filter(({ node }) => node.name === GAP);
  const faults = SEVERITIES.flatMap((kind) =>
    marks(
      kind,
      file.damage.items.filter(({ severity }) => severity === kind),
    ),
  );
  return [...sections, ...marks(GAP, gaps), ...faults];
}

/** The whole file in one line: its sections, gaps and damage, and where the selection is. */
export function FileStrip({ file, state: { selection }, dispatch }: PaneProps): VNode {
  const size = file.source.bytes.length;
  const cursor = selection?.cursor;
  const marks = useMemo(() => marksOf(file), [file]);
  const choose = (offset: number): void =>
    dispatch({ type: "select", target: { kind: "byte", offset: Math.max(0, Math.min(size - 1, offset)) } });
  const onPointer = (event: PointerEvent): void => {
    if (event.buttons === 1)
      choose(Math.floor((pointOf(event).x / (event.currentTarget as Element).clientWidth) * size));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const key = { ArrowLeft: "ArrowUp", ArrowRight: "ArrowDown" }[event.key] ?? event.key;
    const next = moveByKey(key, cursor, { count: size, columns: Math.ceil(size / 100), pageRows: 10 });
    if (next === undefined) return;
    event.preventDefault();
    choose(next);
  };
  return (
    <div
      class="strip"
      role="slider"
      tabIndex={0}
      aria-label="Place in the file"
      aria-valuemin={0}
      aria-valuemax={size - 1}
      aria-valuenow={cursor ?? 0}
      aria-valuetext={offsetName(cursor ?? 0)}
      onPointerDown={onPointer}
      onPointerMove={onPointer}
      onKeyDown={onKeyDown}
    >
      {marks}
      {selection?.spans.map((span) => (
        <span class="chosen" style={placed(span, size)} />
      ))}
    </div>
  );
}
