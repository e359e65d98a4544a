import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { colorName } from "../../core/color.js";
import { grouped } from "../../core/wording.js";
import { moveByKey } from "../model/grid-keys.js";
import { presentValue, swatchesOf } from "../model/palette-links.js";
import type { Picture } from "../model/picture-store.js";
import { ColorChip } from "./color-chip.js";
import { Pane, type PaneProps } from "./pane.js";
import { PAGE_ROWS, VirtualRows } from "./virtual-rows.js";

const ROW_HEIGHT = 22;

export function PaletteList({
  picture,
  state: { selection },
  dispatch,
}: PaneProps & { picture: Picture }): VNode | null {
  const [byCount, setByCount] = useState(false);
  const all = useMemo(() => swatchesOf(picture.image), [picture]);
  const used = useMemo(() => all.filter(({ count }) => count > 0).length, [all]);
  const swatches = useMemo(() => (byCount ? all.toSorted((a, b) => b.count - a.count) : all), [all, byCount]);
  if (all.length === 0) return null;

  const own = selection?.picture === picture.index ? selection : undefined;
  const chosen = own?.color ?? (own?.pixel === undefined ? undefined : presentValue(picture.image, own.pixel));
  const found = chosen === undefined ? -1 : swatches.findIndex(({ value }) => value === chosen);
  const current = found < 0 ? undefined : found;
  const choose = (row: number): void =>
    dispatch({ type: "select", target: { kind: "color", picture: picture.index, value: swatches[row]!.value } });
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = moveByKey(event.key, current, { count: all.length, columns: 1, pageRows: PAGE_ROWS });
    if (next === undefined) return;
    event.preventDefault();
    choose(next);
  };
  const renderRow = (row: number): VNode => {
    const { value, color, count } = swatches[row]!;
    return (
      <div
        id={`swatch-${row}`}
        class={count ? "" : "quiet"}
        role="option"
        aria-selected={row === current}
        onClick={() => choose(row)}
      >
        <span class="offset">{value}</span>
        <ColorChip color={color} />
        <span>{colorName(color)}</span>
        <span class="count">{grouped(count)}</span>
      </div>
    );
  };
  const sorter = (
    <button type="button" aria-pressed={byCount} onClick={() => setByCount(!byCount)}>
      By count
    </button>
  );
  return (
    <Pane id="palette" title="Palette" tools={sorter}>
      <VirtualRows
        class="swatches"
        role="listbox"
        label="Palette"
        activeId={current === undefined ? undefined : `swatch-${current}`}
        count={all.length}
        rowHeight={ROW_HEIGHT}
        reveal={current}
        renderRow={renderRow}
        onKeyDown={onKeyDown}
      />
      <footer class="quiet">
        {grouped(used)} of {grouped(all.length)} used
      </footer>
    </Pane>
  );
}
