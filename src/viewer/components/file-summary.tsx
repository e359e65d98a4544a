import type { VNode } from "preact";
import type { Verdict } from "../../core/finding.js";
import { printable } from "../../core/printable.js";
import { plural } from "../../core/wording.js";
import { formats } from "../../formats/registry.js";
import type { FileSource, ReadSettings } from "../embedding.js";
import type { OpenedFile } from "../model/opened-file.js";

const VERDICT_SIGNS: Record<Verdict, string> = { valid: "✓", damaged: "✕", unrecognized: "?", refused: "–" };

interface ChoiceProps {
  label: string;
  automatic: string;
  value?: string;
  choices: readonly string[];
  onChange(value: string | undefined): void;
}

function Choice({ label, automatic, value = "", choices, onChange }: ChoiceProps): VNode {
  return (
    <label class="quiet">
      {label}{" "}
      <select value={value} onChange={({ currentTarget }) => onChange(currentTarget.value || undefined)}>
        <option value="">{automatic}</option>
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    </label>
  );
}

/** The file's name and verdict, and the ways to read it otherwise. */
export function FileSummary({ file, onOpen }: { file: OpenedFile; onOpen(source: FileSource): void }): VNode {
  const { source, verdict } = file;
  const { format: forced, colorMode } = source.options;
  const format = source.inspected ? undefined : formats.find(({ id }) => id === file.format);
  const colorModes = format?.colorModes;
  const reread = (changes: ReadSettings): void => onOpen({ ...source, options: { ...source.options, ...changes } });
  return (
    <>
      <h1>{printable(source.name)}</h1>
      <span class={`verdict ${verdict}`}>
        <span aria-hidden="true">{VERDICT_SIGNS[verdict]}</span> {verdict}
      </span>
      <span class="quiet about">
        {printable(format?.title ?? file.format ?? "unknown format")} · {plural(source.bytes.length, "byte")}
      </span>
      {!source.inspected && (
        <Choice
          label="Read as"
          automatic="detected"
          value={forced}
          choices={formats.map(({ id }) => id)}
          onChange={(id) => reread({ format: id })}
        />
      )}
      {colorModes && (
        <Choice
          label="Colours"
          automatic="assumed"
          value={colorMode}
          choices={colorModes}
          onChange={(mode) => reread({ colorMode: mode })}
        />
      )}
    </>
  );
}
