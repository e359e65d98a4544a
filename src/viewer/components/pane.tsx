import type { ComponentChildren, VNode } from "preact";
import type { OpenedFile } from "../model/opened-file.js";
import type { Dispatch, ViewState } from "../model/state.js";

/** What every pane is given. */
export interface PaneProps {
  file: OpenedFile;
  state: ViewState;
  dispatch: Dispatch;
}

interface Props {
  id: string;
  title: string;
  tools?: ComponentChildren;
  children?: ComponentChildren;
}

export function Pane({ id, title, tools, children }: Props): VNode {
  return (
    <section id={id} class="pane" aria-labelledby={`${id}-title`}>
      <header>
        <h2 id={`${id}-title`}>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

/** Moves the keyboard to the main control of a pane. */
export const focusPane = (id: string): void => document.querySelector<HTMLElement>(`#${id} [tabindex="0"]`)?.focus();
