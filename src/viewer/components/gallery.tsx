import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { printable } from "../../core/printable.js";
import { grouped, plural } from "../../core/wording.js";
import { useShortcuts } from "../hooks/use-shortcuts.js";
import { useSize } from "../hooks/use-size.js";
import { moveByKey } from "../model/grid-keys.js";
import type { PictureInfo } from "../model/picture-store.js";
import { offsetName, sizeName } from "../model/wording.js";
import { focusPane, Pane, type PaneProps } from "./pane.js";
import { SeverityIcon } from "./severity-icon.js";
import { Thumbnail } from "./thumbnail.js";
import { VirtualRows } from "./virtual-rows.js";

const CARD = { width: 140, height: 140 };

const titleOf = ({ name, offset }: PictureInfo): string => printable(name || `at ${offsetName(offset)}`);

/** The pictures of an archive. Only those in view are decoded. */
export function Gallery({ file, state, dispatch }: PaneProps): VNode {
  const ref = useRef<HTMLDivElement>(null);
  const columns = Math.max(2, Math.floor(useSize(ref).width / CARD.width));
  const [filter, setFilter] = useState("");
  const [cursor, setCursor] = useState(state.selection?.picture);
  const infos = file.pictures.infos.filter((info) => titleOf(info).toLowerCase().includes(filter.toLowerCase()));
  const found = infos.findIndex(({ index }) => index === cursor);
  const current = found < 0 ? undefined : found;
  const show = (picture: number): void => {
    dispatch({ type: "show", picture });
    requestAnimationFrame(() => focusPane("picture"));
  };
  useLayoutEffect(() => {
    if (cursor !== undefined) focusPane("picture");
  }, []);

  const onKeyDown = (event: KeyboardEvent): void => {
    const next = moveByKey(event.key, current, { count: infos.length, columns, pageRows: 2 });
    if (next !== undefined) setCursor(infos[next]!.index);
    else if ((event.key === "Enter" || event.key === " ") && infos.length > 0) show(infos[current ?? 0]!.index);
    else return;
    event.preventDefault();
  };
  const renderCard = (info: PictureInfo): VNode => (
    <div
      key={info.index}
      id={`card-${info.index}`}
      role="option"
      title={titleOf(info)}
      aria-selected={info.index === cursor}
      onClick={() => show(info.index)}
    >
      <Thumbnail pictures={file.pictures} index={info.index} />
      <span class="name">{titleOf(info)}</span>
      <span class="quiet">
        {file.damage.overlapping(info).some(({ severity }) => severity === "error") && (
          <SeverityIcon severity="error" />
        )}{" "}
        {sizeName(info)}
      </span>
    </div>
  );
  const tools = (
    <>
      <span class="quiet">{plural(infos.length, "picture")}</span>
      <input
        type="text"
        aria-label="Filter by name"
        placeholder="Filter by name"
        onInput={({ currentTarget }) => setFilter(currentTarget.value)}
      />
    </>
  );
  return (
    <Pane id="picture" title="Gallery" tools={tools}>
      <div ref={ref} class="column gallery" style={{ "--columns": columns }}>
        <VirtualRows
          class="cards"
          role="listbox"
          label="Pictures"
          activeId={current === undefined ? undefined : `card-${cursor}`}
          count={Math.ceil(infos.length / columns)}
          rowHeight={CARD.height}
          reveal={current === undefined ? undefined : Math.floor(current / columns)}
          renderRow={(row) => infos.slice(row * columns, (row + 1) * columns).map(renderCard)}
          onKeyDown={onKeyDown}
        />
      </div>
    </Pane>
  );
}

/** Leads from one picture of an archive to its neighbours, and back to the gallery. */
export function GalleryStepper({ file, state: { picture = 0 }, dispatch }: PaneProps): VNode {
  const count = file.pictures.infos.length;
  const step = (by: number): void => dispatch({ type: "show", picture: (picture + by + count) % count });
  useShortcuts({ "[": () => step(-1), "]": () => step(1), a: () => dispatch({ type: "show" }) });
  return (
    <fieldset class="segments" aria-label="Pictures">
      <button type="button" onClick={() => dispatch({ type: "show" })}>
        Gallery
      </button>
      <button type="button" aria-label="Previous picture" onClick={() => step(-1)}>
        ‹
      </button>
      <span>
        {grouped(picture + 1)} / {grouped(count)}
      </span>
      <button type="button" aria-label="Next picture" onClick={() => step(1)}>
        ›
      </button>
    </fieldset>
  );
}
