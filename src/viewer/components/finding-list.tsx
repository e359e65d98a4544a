import type { VNode } from "preact";
import { printable } from "../../core/printable.js";
import { grouped } from "../../core/wording.js";
import { moveByKey } from "../model/grid-keys.js";
import { chosenFinding } from "../model/state.js";
import { placeName } from "../model/wording.js";
import { Pane, type PaneProps } from "./pane.js";
import { SeverityIcon } from "./severity-icon.js";
import { VirtualRows } from "./virtual-rows.js";

const ROW_HEIGHT = 60;
const ROWS_SHOWN = 3.4;
const FOCUS_RING = 4;

export function FindingList({ file, state, dispatch }: PaneProps): VNode {
  const { findings } = file;
  const current = chosenFinding(file, state);
  const choose = (index: number): void =>
    dispatch({ type: "select", target: { kind: "finding", finding: findings[index]! } });
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = moveByKey(event.key, current, { count: findings.length, columns: 1, pageRows: 3 });
    if (next === undefined) return;
    event.preventDefault();
    choose(next);
  };
  const renderRow = (index: number): VNode => {
    const finding = findings[index]!;
    return (
      <div id={`finding-${index}`} role="option" aria-selected={index === current} onClick={() => choose(index)}>
        <SeverityIcon severity={finding.severity} />
        <code>{printable(finding.code)}</code>
        <span class="offset">{placeName(finding)}</span>
        <p>{printable(finding.message)}</p>
      </div>
    );
  };
  return (
    <Pane
      id="findings"
      title="Findings"
      tools={<span class="quiet">{findings.length ? grouped(findings.length) : "none"}</span>}
    >
      {findings.length > 0 && (
        <div class="column" style={{ height: `${Math.min(findings.length, ROWS_SHOWN) * ROW_HEIGHT + FOCUS_RING}px` }}>
          <VirtualRows
            class="finding-rows"
            role="listbox"
            label="Findings"
            activeId={current === undefined ? undefined : `finding-${current}`}
            count={findings.length}
            rowHeight={ROW_HEIGHT}
            reveal={current}
            renderRow={renderRow}
            onKeyDown={onKeyDown}
          />
        </div>
      )}
    </Pane>
  );
}
