import type { VNode } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { toHex } from "../../core/bytes.js";
import type { Span } from "../../core/node.js";
import { hex } from "../../core/wording.js";
import { useSize } from "../hooks/use-size.js";
import { moveByKey } from "../model/grid-keys.js";
import { type HexCell, hexCells } from "../model/hex-cells.js";
import type { OpenedFile } from "../model/opened-file.js";
import { findNext, goTo } from "../model/search.js";
import type { Selection } from "../model/selection.js";
import { Pane, type PaneProps } from "./pane.js";
import { QueryBox } from "./query-box.js";
import { PAGE_ROWS, VirtualRows } from "./virtual-rows.js";

const ROW_HEIGHT = 20;
/** In screen pixels: the offsets with the scroll bar, and a byte in both its forms. */
const MARGIN_WIDTH = 90;
const BYTE_WIDTH = 30;
const MOST_BYTES_COPIED = 2 ** 20;

const letterOf = (value: number): string => (value >= 0x20 && value < 0x7f ? String.fromCharCode(value) : "·");

const classOf = ({ starts, damage, mark }: HexCell, isCursor: boolean): string =>
  [starts && "starts", damage, mark, isCursor && "cursor"].filter(Boolean).join(" ");

interface RowProps {
  file: OpenedFile;
  offset: number;
  columns: number;
  selection?: Selection;
}

function HexRow({ file, offset, columns, selection }: RowProps): VNode {
  return useMemo(() => {
    const cells = hexCells(file, { offset, length: columns }, selection);
    const shared = (cell: HexCell): object => ({
      class: classOf(cell, cell.offset === selection?.cursor),
      "data-tone": cell.tone,
      "data-offset": cell.offset,
    });
    return (
      <div role="row">
        <span class="offset" role="rowheader">
          {hex(offset, Math.max(6, file.source.bytes.length.toString(16).length))}
        </span>
        <span class="digits" role="none">
          {cells.map((cell) => (
            <span {...shared(cell)} id={`byte-${cell.offset}`} role="gridcell" aria-selected={cell.mark === "lit"}>
              {hex(cell.value)}
            </span>
          ))}
        </span>
        <span class="letters" aria-hidden="true">
          {cells.map((cell) => (
            <span {...shared(cell)}>{letterOf(cell.value)}</span>
          ))}
        </span>
      </div>
    );
  }, [file, offset, columns, selection]);
}

function offsetUnder({ target }: PointerEvent): number | undefined {
  const offset = (target as HTMLElement).dataset.offset;
  return offset === undefined ? undefined : Number(offset);
}

function copyAsHex(bytes: Uint8Array, { offset, length }: Span): void {
  void navigator.clipboard?.writeText(toHex(bytes.subarray(offset, offset + Math.min(length, MOST_BYTES_COPIED)), " "));
}

export function HexView({ file, state, dispatch }: PaneProps): VNode {
  const { bytes } = file.source;
  const { selection } = state;
  const cursor = selection?.cursor;
  const ref = useRef<HTMLDivElement>(null);
  const { width } = useSize(ref);
  const columns = [32, 16].find((count) => MARGIN_WIDTH + count * BYTE_WIDTH <= width) ?? 8;

  const choose = (offset: number, extend: boolean): void => {
    const anchor = (selection?.target.kind === "byte" ? selection.target.anchor : undefined) ?? cursor;
    dispatch({ type: "select", target: { kind: "byte", offset, anchor: extend ? anchor : undefined } });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "c" && (event.ctrlKey || event.metaKey) && selection?.spans[0])
      copyAsHex(bytes, selection.spans[0]);
    const next = moveByKey(event.key, cursor, { count: bytes.length, columns, pageRows: PAGE_ROWS });
    if (next === undefined) return;
    event.preventDefault();
    choose(next, event.shiftKey);
  };
  const onPointerDown = (event: PointerEvent): void => {
    const offset = offsetUnder(event);
    if (offset !== undefined) choose(offset, event.shiftKey);
  };
  const onPointerMove = (event: PointerEvent): void => {
    const offset = offsetUnder(event);
    if (event.buttons === 1 && offset !== undefined && offset !== cursor) choose(offset, true);
  };

  const tools = (
    <>
      <QueryBox id="go-to" label="Go to offset or x,y" answer={(text) => goTo(text, file, state)} dispatch={dispatch} />
      <QueryBox
        id="find"
        label="Find hex or text"
        answer={(text) => findNext(text, bytes, cursor)}
        dispatch={dispatch}
      />
    </>
  );
  return (
    <Pane id="bytes" title="Bytes" tools={tools}>
      <div ref={ref} class="hex" style={{ "--columns": columns }}>
        <div class="ruler" aria-hidden="true">
          <span class="offset">{"\u00a0".repeat(Math.max(6, bytes.length.toString(16).length))}</span>
          <span class="digits">
            {Array.from({ length: columns }, (_, column) => (
              <span>{hex(column, 1)}</span>
            ))}
          </span>
        </div>
        <VirtualRows
          class="hex-rows"
          role="grid"
          label="Bytes"
          activeId={cursor === undefined ? undefined : `byte-${cursor}`}
          count={Math.ceil(bytes.length / columns)}
          rowHeight={ROW_HEIGHT}
          reveal={cursor === undefined ? undefined : Math.floor(cursor / columns)}
          cause={selection}
          renderRow={(row) => <HexRow file={file} offset={row * columns} columns={columns} selection={selection} />}
          onKeyDown={onKeyDown}
          onPointerDown={onPointerDown}
          onPointerMove={onPointerMove}
        />
      </div>
    </Pane>
  );
}
