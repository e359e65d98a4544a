import type { VNode } from "preact";
import { useReducer } from "preact/hooks";
import type { FileSource } from "../embedding.js";
import { useRepair } from "../hooks/use-repair.js";
import { useShortcuts } from "../hooks/use-shortcuts.js";
import type { OpenedFile } from "../model/opened-file.js";
import { type Action, chosenFinding, initialState, isGallery, reduce, type ViewState } from "../model/state.js";
import type { Proposal } from "../repair/proposal.js";
import { Details } from "./details.js";
import { FieldTree } from "./field-tree.js";
import { FileStrip } from "./file-strip.js";
import { FindingList } from "./finding-list.js";
import { Gallery } from "./gallery.js";
import { HexView } from "./hex-view.js";
import { NoPicture } from "./no-picture.js";
import { PaletteList } from "./palette-list.js";
import { focusPane, type PaneProps } from "./pane.js";
import { PicturePane } from "./picture-pane.js";
import { RepairNotes } from "./repair-notes.js";
import { Splitter } from "./splitter.js";

function Pictures({ proposal, ...panes }: PaneProps & { proposal?: Proposal }): VNode | null {
  const { file, state } = panes;
  const repaired = proposal?.pictures.find(({ original }) => original === state.picture);
  if (state.picture === undefined) {
    if (isGallery(file)) return <Gallery {...panes} />;
    return repaired ? <NoPicture file={file} repaired={repaired} /> : null;
  }
  const picture = file.pictures.get(state.picture);
  return (
    <>
      <PicturePane {...panes} picture={picture} repaired={repaired} />
      <PaletteList {...panes} picture={picture} />
    </>
  );
}

/** The panes of one file, which share one selection. */
export function Workspace({ file, onOpen }: { file: OpenedFile; onOpen(source: FileSource): void }): VNode {
  const [state, dispatch] = useReducer(
    (old: ViewState, action: Action) => reduce(file, old, action),
    file,
    initialState,
  );
  const proposal = useRepair(file);
  const panes = { file, state, dispatch };
  const stepFinding = (by: 1 | -1): void => {
    const current = chosenFinding(file, state) ?? (by > 0 ? -1 : 0);
    const finding = file.findings.at((current + by) % file.findings.length);
    if (finding) dispatch({ type: "select", target: { kind: "finding", finding } });
  };
  useShortcuts({
    Escape: () => dispatch({ type: "clear" }),
    f: () => focusPane("fields"),
    b: () => focusPane("bytes"),
    p: () => focusPane("picture"),
    c: () => focusPane("palette"),
    n: () => stepFinding(1),
    N: () => stepFinding(-1),
    g: () => document.getElementById("go-to")?.focus(),
    "/": () => document.getElementById("find")?.focus(),
  });
  return (
    <>
      {file.source.bytes.length > 0 && <FileStrip {...panes} />}
      <main class="workspace">
        <div class="side">
          <FindingList {...panes} />
          <RepairNotes {...panes} proposal={proposal} onOpen={onOpen} />
          <FieldTree {...panes} />
        </div>
        <Splitter name="column-split" label="Width of the fields" initial={27} />
        <div class="upper">
          <Pictures {...panes} proposal={proposal} />
        </div>
        <Splitter name="row-split" label="Height of the picture" initial={57} />
        <div class="lower">
          <HexView {...panes} />
          <Details {...panes} />
        </div>
      </main>
    </>
  );
}
