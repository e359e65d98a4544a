import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { printable } from "../../core/printable.js";
import { downloadPng } from "../download.js";
import { useShortcuts } from "../hooks/use-shortcuts.js";
import type { Picture } from "../model/picture-store.js";
import { isGallery } from "../model/state.js";
import { sizeName } from "../model/wording.js";
import type { Camera } from "../picture/camera.js";
import { OVERLAYS, type Overlay } from "../picture/overlays.js";
import type { RepairedPicture } from "../repair/proposal.js";
import { GalleryStepper } from "./gallery.js";
import { Pane, type PaneProps } from "./pane.js";
import { PictureView } from "./picture-view.js";
import { RepairedFigure } from "./repaired-figure.js";

interface Props extends PaneProps {
  picture: Picture;
  repaired?: RepairedPicture;
}

export function PicturePane({ file, state, dispatch, picture, repaired }: Props): VNode {
  const { image, index } = picture;
  const [overlayId, setOverlayId] = useState<Overlay["id"]>("trust");
  const [grid, setGrid] = useState(true);
  const [placed, setPlaced] = useState<{ index: number; camera?: Camera }>();
  const available = useMemo(() => OVERLAYS.filter((overlay) => overlay.appliesTo(image)), [image]);
  const overlay = available.find(({ id }) => id === overlayId) ?? available[0]!;
  const layer = useMemo(() => overlay.layerOf(image), [overlay, image]);
  useShortcuts({ o: () => setOverlayId(available[(available.indexOf(overlay) + 1) % available.length]!.id) });

  const controls = {
    grid,
    camera: placed?.index === index ? placed.camera : undefined,
    setCamera: (camera?: Camera) => setPlaced({ index, camera }),
  };
  const tools = (
    <>
      {isGallery(file) && <GalleryStepper file={file} state={state} dispatch={dispatch} />}
      <fieldset class="segments" aria-label="Overlay">
        {available.map(({ id, label, hint }) => (
          <button key={id} type="button" title={hint} aria-pressed={id === overlay.id} onClick={() => setOverlayId(id)}>
            {label}
          </button>
        ))}
      </fieldset>
      <button type="button" title="The pixel grid shows from 6× on" aria-pressed={grid} onClick={() => setGrid(!grid)}>
        Grid
      </button>
    </>
  );
  const claim = image.claimedHeight === undefined ? "" : ` (of ${image.claimedHeight} rows claimed)`;
  const summary = `${sizeName(image)}${claim} · ${printable(image.description)}`;
  return (
    <Pane id="picture" title="Picture" tools={tools}>
      <div class="figures">
        <figure id="decoded">
          <figcaption>
            <strong>{printable(image.name ?? (repaired ? "As decoded" : ""))}</strong>
            <span class="quiet" title={summary}>
              {summary}
            </span>
            <button type="button" onClick={() => downloadPng(image, image.name ?? file.source.name)}>
              Save PNG
            </button>
          </figcaption>
          <PictureView
            label="The picture"
            layer={layer}
            selection={state.selection?.picture === index ? state.selection : undefined}
            onPixel={(pixel) => dispatch({ type: "select", target: { kind: "pixel", picture: index, pixel } })}
            {...controls}
          />
        </figure>
        {repaired && <RepairedFigure repaired={repaired} fileName={file.source.name} {...controls} />}
      </div>
    </Pane>
  );
}
