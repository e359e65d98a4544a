import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { printable } from "../../core/printable.js";
import { grouped, pixelName } from "../../core/wording.js";
import { stepName } from "../model/field-index.js";
import { moveByKey } from "../model/grid-keys.js";
import { fieldTone } from "../model/hex-cells.js";
import type { OpenedFile } from "../model/opened-file.js";
import { type TreeRow, TreeRows } from "../model/tree-rows.js";
import { offsetName, valueName } from "../model/wording.js";
import { Pane, type PaneProps } from "./pane.js";
import { SeverityIcon } from "./severity-icon.js";
import { PAGE_ROWS, VirtualRows } from "./virtual-rows.js";

const ROW_HEIGHT = 22;
const INDENT = 12;

function RowContent({ file, row: { node, target } }: { file: OpenedFile; row: TreeRow }): VNode {
  if (target.kind === "packet") {
    const { kind, count, first } = target.packet;
    const { width } = file.pictures.infos[target.picture]!;
    return (
      <>
        <span class="chip" data-tone={kind.family} />
        <span class="name">{kind.name}</span>
        <span class="value">{count > 0 ? `${grouped(count)} px at ${pixelName(first, width)}` : ""}</span>
      </>
    );
  }
  const leaf = file.fields.leaves.at(node.offset).find((found) => found.node === node || found.unit === node);
  return (
    <>
      {leaf && <span class="chip" data-tone={fieldTone(node.name, leaf.ordinal)} />}
      <span class="name">{printable(stepName(node))}</span>
      <span class="value">{valueName(node, file.source.bytes)}</span>
    </>
  );
}

export function FieldTree({ file, state: { selection, unfolded }, dispatch }: PaneProps): VNode {
  const rows = useMemo(() => new TreeRows(file, unfolded), [file, unfolded]);
  const current = useMemo(() => selection && rows.rowOf(selection), [rows, selection]);
  const path = selection?.node && printable(file.fields.nameOf(selection.node));
  const choose = (row: number): void => dispatch({ type: "select", target: rows.at(row).target, inTree: true });
  const toggle = ({ node, isOpen }: TreeRow): void => {
    if (isOpen !== undefined) dispatch({ type: "fold", node, open: !isOpen });
  };

  const actOn = (row: TreeRow, key: string): void => {
    const parent = row.packet ? row.node : file.fields.pathTo(row.node).at(-2);
    if (key === "ArrowRight" && row.isOpen) choose(current! + 1);
    else if (key !== "ArrowLeft" || row.isOpen) toggle(row);
    else if (parent) dispatch({ type: "select", target: { kind: "field", node: parent }, inTree: true });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = moveByKey(event.key, current, { count: rows.count, columns: 1, pageRows: PAGE_ROWS });
    if (next !== undefined) choose(next);
    else if (current === undefined || !["ArrowLeft", "ArrowRight", "Enter", " "].includes(event.key)) return;
    else actOn(rows.at(current), event.key);
    event.preventDefault();
  };

  const renderRow = (index: number): VNode => {
    const row = rows.at(index);
    const span = row.packet ?? row.node;
    const faults = file.damage.overlapping(span);
    const fault = faults.find(({ severity }) => severity === "error") ?? faults[0];
    return (
      <div
        id={`field-${index}`}
        role="treeitem"
        aria-level={row.depth + 1}
        aria-expanded={row.isOpen}
        aria-selected={index === current}
        style={{ paddingLeft: `${row.depth * INDENT}px` }}
        onClick={({ target }) =>
          (target as Element).matches("[aria-expanded] > .twisty") ? toggle(row) : choose(index)
        }
        onDblClick={({ target }) => (target as Element).matches(".twisty") || toggle(row)}
      >
        <span class="twisty" />
        <RowContent file={file} row={row} />
        {fault && <SeverityIcon severity={fault.severity} />}
        <span class="offset">{offsetName(span.offset)}</span>
      </div>
    );
  };

  return (
    <Pane id="fields" title="Fields" tools={<span class="path">{path}</span>}>
      <VirtualRows
        class="tree"
        role="tree"
        label="Fields"
        activeId={current === undefined ? undefined : `field-${current}`}
        count={rows.count}
        rowHeight={ROW_HEIGHT}
        reveal={current}
        cause={selection}
        renderRow={renderRow}
        onKeyDown={onKeyDown}
      />
    </Pane>
  );
}
