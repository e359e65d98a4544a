import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { OpenedFile } from "../model/opened-file.js";
import type { Camera } from "../picture/camera.js";
import type { RepairedPicture } from "../repair/proposal.js";
import { Pane } from "./pane.js";
import { RepairedFigure } from "./repaired-figure.js";

/** For a file of which only the repair has a picture. */
export function NoPicture({ file, repaired }: { file: OpenedFile; repaired: RepairedPicture }): VNode {
  const [camera, setCamera] = useState<Camera>();
  return (
    <Pane id="picture" title="Picture">
      <div class="figures">
        <p class="absent">As it is, the file gives no picture. The findings say why.</p>
        <RepairedFigure repaired={repaired} fileName={file.source.name} camera={camera} setCamera={setCamera} grid />
      </div>
    </Pane>
  );
}
