import type { VNode } from "preact";
import { printable } from "../../../core/printable.js";
import { grouped, plural } from "../../../core/wording.js";
import { kindOf } from "../../../formats/catalogue.js";
import { cellText, codeTable, formatTable, type Table } from "../phrases.js";
import type { Summary } from "../summary.js";
import { STATES } from "./file-row.js";
import type { PictureGroup } from "./same-pictures.js";

const LISTED_GROUPS = 500;

type State = (typeof STATES)[number];

const stateLabel = (state: State): string => (state === "warnings" ? "valid, with warnings" : state);

function stateCount(summary: Summary, state: State): number {
  if (state === "warnings") return summary.withWarnings;
  return state === "valid" ? summary.valid - summary.withWarnings : summary[state];
}

/** Its first column filters the list of files by `field`. */
function SummaryTable({ table: { head, rows }, field }: { table: Table; field: string }): VNode | null {
  const classes = rows[0]?.map((cell) => (typeof cell === "number" ? "number" : undefined));
  if (!classes) return null;
  return (
    <table>
      <thead>
        <tr>
          {head.map((name, column) => (
            <th class={classes[column]}>{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells]) => (
          <tr>
            <td>
              <a href="#files" data-filter={field} data-value={name}>
                {name}
              </a>
            </td>
            {cells.map((cell, column) => (
              <td class={classes[column + 1]}>{cell === 0 ? "" : cellText(cell)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Overview({ summary }: { summary: Summary }): VNode {
  return (
    <section>
      <div class="cards">
        {STATES.filter((state) => stateCount(summary, state) > 0).map((state) => (
          <a class={`card ${state}`} href="#files" data-filter="state" data-value={state}>
            <b>{grouped(stateCount(summary, state))}</b> {stateLabel(state)}
          </a>
        ))}
      </div>
      <div class="tables">
        <SummaryTable table={formatTable(summary)} field="format" />
        <SummaryTable table={codeTable(summary)} field="codes" />
      </div>
    </section>
  );
}

export function Filters({ summary }: { summary: Summary }): VNode {
  const choice = (name: string, any: string, values: readonly string[], label = (value: string) => value): VNode => (
    <select name={name} aria-label={any}>
      <option value="">{any}</option>
      {values.map((value) => (
        <option value={value}>{label(value)}</option>
      ))}
    </select>
  );
  const states = STATES.filter((state) => stateCount(summary, state) > 0);
  return (
    <form id="filters">
      <input type="search" name="text" placeholder="Search names, findings and hashes" aria-label="Search" />
      {choice("state", "Any verdict", states, (state) => stateLabel(state as State))}
      {choice("format", "Any format", Object.keys(summary.formats))}
      {choice("codes", "Any finding", Object.keys(summary.codes))}
      <input type="text" name="pictures" hidden />
      <button type="reset">Clear</button>
    </form>
  );
}

export function Groups({ groups }: { groups: PictureGroup[] }): VNode | null {
  if (groups.length === 0) return null;
  return (
    <section id="groups">
      <h2>Files that hold the same picture</h2>
      <p class="quiet">
        Equal in every pixel, whatever their formats.
        {groups.length > LISTED_GROUPS &&
          ` These are the largest ${LISTED_GROUPS} of ${grouped(groups.length)} groups.`}
      </p>
      <div class="groups">
        {groups.slice(0, LISTED_GROUPS).map(({ key, files, paths }) => (
          <div class="group" data-group={key}>
            <div>
              <a href="#files" data-filter="pictures" data-value={key}>
                {plural(files, "file")}, {key.split("-")[0]}
              </a>
              {paths.map((path) => (
                <div class="member">{printable(path)}</div>
              ))}
              {files > paths.length && <div class="quiet">and {grouped(files - paths.length)} more</div>}
            </div>
          </div>
        ))}
      </div>
    </section>
  );
}

export function Glossary({ summary }: { summary: Summary }): VNode | null {
  const kinds = Object.keys(summary.codes).flatMap((code) => kindOf(code) ?? []);
  if (kinds.length === 0) return null;
  return (
    <section>
      <h2>What the findings mean</h2>
      <dl>
        {kinds.map(({ code, severity, title, explanation }) => (
          <div id={`code-${code}`} class={severity}>
            <dt>
              <b>{severity}</b> <code>{code}</code> {title}
            </dt>
            <dd>{explanation.split("`").map((part, index) => (index % 2 ? <code>{part}</code> : part))}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
