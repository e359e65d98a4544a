import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { downloadPng } from "../download.js";
import { sizeName } from "../model/wording.js";
import { plainLayer } from "../picture/overlays.js";
import { originLayer } from "../repair/origin-layer.js";
import type { RepairedPicture } from "../repair/proposal.js";
import { PictureView, type ViewControls } from "./picture-view.js";

interface Props extends ViewControls {
  repaired: RepairedPicture;
  fileName: string;
}

export function RepairedFigure({ repaired, fileName, ...controls }: Props): VNode {
  const [isMarked, setMarked] = useState(true);
  const marked = useMemo(() => originLayer(repaired), [repaired]);
  const plain = useMemo(() => plainLayer(repaired.image), [repaired]);
  const hasGuesses = repaired.moved + repaired.filled > 0;
  return (
    <figure id="repaired">
      <figcaption>
        <strong>Repaired</strong>
        <span class="quiet">
          {sizeName(repaired.image)}
          {hasGuesses || " · no pixel guessed"}
        </span>
        {hasGuesses && (
          <button type="button" aria-pressed={isMarked} onClick={() => setMarked(!isMarked)}>
            Mark guesses
          </button>
        )}
        <button type="button" onClick={() => downloadPng(repaired.image, repaired.name ?? fileName, ".repaired")}>
          Save PNG
        </button>
      </figcaption>
      <PictureView label="The repaired picture" layer={isMarked ? marked : plain} {...controls} />
    </figure>
  );
}
