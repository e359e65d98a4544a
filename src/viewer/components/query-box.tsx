import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Found } from "../model/search.js";
import type { Dispatch } from "../model/state.js";
import { focusPane } from "./pane.js";

interface Props {
  id: string;
  label: string;
  answer(text: string): Found;
  dispatch: Dispatch;
}

/** A text box whose Enter selects what it names, or says why it cannot. */
export function QueryBox({ id, label, answer, dispatch }: Props): VNode {
  const [problem, setProblem] = useState<string>();
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent): void => {
    if (key === "Escape") focusPane("bytes");
    const found = key === "Enter" ? answer((currentTarget as HTMLInputElement).value) : undefined;
    setProblem(found && "problem" in found ? found.problem : undefined);
    if (found && "kind" in found) dispatch({ type: "select", target: found });
  };
  return (
    <span class="query">
      <input
        id={id}
        type="text"
        aria-label={label}
        aria-invalid={problem !== undefined}
        placeholder={label}
        autocomplete="off"
        spellcheck={false}
        onKeyDown={onKeyDown}
        onFocus={({ currentTarget }) => currentTarget.select()}
        onBlur={() => setProblem(undefined)}
      />
      {problem && <span role="alert">{problem}</span>}
    </span>
  );
}
