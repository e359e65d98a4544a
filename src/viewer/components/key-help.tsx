import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { useShortcuts } from "../hooks/use-shortcuts.js";

const KEYS = [
  ["f  b  p  c", "Go to the fields, the bytes, the picture, the palette"],
  ["← ↑ ↓ →", "Move the selection; in the fields, fold and unfold"],
  ["Shift", "With a move or a click, select a range of bytes"],
  ["Ctrl+C", "Copy the selected bytes as hex"],
  ["n  N", "The next and the previous finding"],
  ["g", "Go to an offset or a pixel"],
  ["/", "Find bytes or text"],
  ["+  -  0", "In the picture: zoom in, zoom out, fit"],
  ["o", "The next overlay"],
  ["[  ]  a", "In an archive: the previous picture, the next, all"],
  ["Esc", "Clear the selection"],
];

export function KeyHelp(): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const open = (): void => dialog.current?.showModal();
  useShortcuts({ "?": open });
  return (
    <>
      <button type="button" class="keys" onClick={open}>
        Keys
      </button>
      <dialog ref={dialog} aria-label="Keys">
        <dl>
          {KEYS.map(([keys, effect]) => (
            <div key={keys}>
              <dt>
                <kbd>{keys}</kbd>
              </dt>
              <dd>{effect}</dd>
            </div>
          ))}
        </dl>
        <button type="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </dialog>
    </>
  );
}
