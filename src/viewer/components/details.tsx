import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { type Fact, factsOf } from "../model/facts.js";
import type { Dispatch } from "../model/state.js";
import { ColorChip } from "./color-chip.js";
import { Pane, type PaneProps } from "./pane.js";

function FactLine({ fact: { label, text, target, swatch }, dispatch }: { fact: Fact; dispatch: Dispatch }): VNode {
  return (
    <div>
      <dt>{label}</dt>
      <dd>
        {swatch !== undefined && <ColorChip color={swatch} />}
        {target ? (
          <button type="button" class="link" onClick={() => dispatch({ type: "select", target })}>
            {text}
          </button>
        ) : (
          text
        )}
      </dd>
    </div>
  );
}

export function Details({ file, state: { selection }, dispatch }: PaneProps): VNode {
  const groups = useMemo(() => (selection ? factsOf(file, selection) : []), [file, selection]);
  const clear = selection && (
    <button type="button" title="Escape" onClick={() => dispatch({ type: "clear" })}>
      Clear
    </button>
  );
  return (
    <Pane id="details" title="Selection" tools={clear}>
      <p class="unseen" role="status">
        {groups.map(({ kind, title }) => `${kind} ${title}`).join(". ")}
      </p>
      <div class="facts" tabIndex={0}>
        {!selection && (
          <>
            <p>Choose a pixel, a byte, a field or a finding, and the other panes follow.</p>
            <p class="quiet">{file.fields.root.doc}</p>
          </>
        )}
        {groups.map(({ kind, title, facts, doc }) => (
          <article>
            <h3>
              <span class="quiet">{kind}</span> {title}
            </h3>
            <dl>
              {facts.map((fact) => (
                <FactLine fact={fact} dispatch={dispatch} />
              ))}
            </dl>
            {doc && <p class="quiet">{doc}</p>}
          </article>
        ))}
      </div>
    </Pane>
  );
}
