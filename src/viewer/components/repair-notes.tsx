import type { VNode } from "preact";
import { printable } from "../../core/printable.js";
import { plural } from "../../core/wording.js";
import type { RepairAction } from "../../recover/repair/index.js";
import { download, downloadName } from "../download.js";
import type { FileSource } from "../embedding.js";
import { offsetName } from "../model/wording.js";
import type { Proposal } from "../repair/proposal.js";
import { Pane, type PaneProps } from "./pane.js";

const MOST_ACTIONS_LISTED = 200;

interface Props extends PaneProps {
  proposal?: Proposal;
  onOpen(source: FileSource): void;
}

/** What the repair did and why, with the repaired file. */
export function RepairNotes({ file, dispatch, proposal, onOpen }: Props): VNode | null {
  if (!proposal?.actions.length) {
    const isAwaited = !proposal && file.verdict === "damaged" && !file.source.inspected;
    return isAwaited ? <Pane id="repair" title="Repair" tools={<span class="quiet">working…</span>} /> : null;
  }
  const { bytes, actions } = proposal;
  const { options } = file.source;
  const name = downloadName(file.source.name, ".repaired");
  const tools = bytes && (
    <>
      <button
        type="button"
        title="Inspect the repaired file in this page"
        onClick={() => onOpen({ name, bytes, options })}
      >
        Inspect
      </button>
      <button type="button" class="primary" onClick={() => download(name, bytes)}>
        Save repaired file
      </button>
    </>
  );
  const placeOf = ({ offset, length = 1 }: RepairAction): VNode | undefined => {
    if (offset === undefined) return undefined;
    const [first, last] = [offset, offset + Math.max(1, length) - 1].map((at) =>
      Math.min(at, file.source.bytes.length - 1),
    );
    const choose = (): void => dispatch({ type: "select", target: { kind: "byte", offset: first!, anchor: last } });
    return (
      <button type="button" class="link" onClick={choose}>
        {offsetName(offset)}
      </button>
    );
  };
  return (
    <Pane id="repair" title="Repair" tools={tools}>
      <ul class="actions" tabIndex={0}>
        {actions.slice(0, MOST_ACTIONS_LISTED).map((action) => (
          <li title={action.code}>
            {placeOf(action)} {printable(action.message)}
          </li>
        ))}
        {actions.length > MOST_ACTIONS_LISTED && (
          <li>{plural(actions.length - MOST_ACTIONS_LISTED, "more action")}; kt-repair lists them all</li>
        )}
      </ul>
    </Pane>
  );
}
