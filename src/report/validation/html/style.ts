import { colorName } from "../../../core/color.js";
import { Trust } from "../../../core/trust.js";
import { DAMAGE_COLORS, THUMBNAIL_SIDE } from "../thumbnail.js";

const stripes = (color: number): string =>
  `repeating-linear-gradient(135deg, ${colorName(color)} 0 2px, transparent 2px 5px)`;

export const STYLE = `
:root { --ink: #1c2128; --quiet: #59636e; --paper: #fff; --panel: #f5f7f9; --line: #d8dee4; --link: #0b5cad;
  --green: #1a7f37; --red: #c4202c; --amber: #8f5c00; --violet: #7439d6; --suspect: #ffb400; }
@media screen and (prefers-color-scheme: dark) {
  :root { color-scheme: dark; --ink: #e6edf3; --quiet: #9aa4af; --paper: #11151b; --panel: #1a2028; --line: #333b45;
    --link: #6cb2ff; --green: #4ac26b; --red: #ff7b72; --amber: #e3b341; --violet: #bc8cff; }
}
* { box-sizing: border-box; print-color-adjust: exact; }
body { font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 1240px;
  margin: 0 auto; padding: 28px 24px; }
h1 { font-size: 1.8em; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.3em; margin: 1.6em 0 .5em; break-after: avoid; }
p { margin: .4em 0; }
header p, dd { max-width: 100ch; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
code, .hash, .path, .member { font-family: ui-monospace, monospace; overflow-wrap: anywhere; }
.quiet, .hash { color: var(--quiet); }
.valid { --tone: var(--green); }
.damaged, .error, .incomplete { --tone: var(--red); }
.warnings, .warning { --tone: var(--amber); }
.refused { --tone: var(--violet); }
.unrecognized, .note { --tone: var(--quiet); }
b { color: var(--tone); }
.incomplete { border: 2px solid var(--tone); border-radius: 6px; padding: .5em .8em; font-weight: 600; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(9em, 1fr)); gap: 12px; margin: 1.2em 0; }
.card { padding: .6em 1em; color: inherit; background: var(--panel);
  border-left: 4px solid var(--tone); border-radius: 6px; }
.card b { display: block; font-size: 1.9em; line-height: 1.2; }
.tables { display: flex; flex-wrap: wrap; gap: 1em 3em; align-items: start; }
table { border-collapse: collapse; }
th, td { text-align: left; vertical-align: top; padding: .25em .7em; border-bottom: 1px solid var(--line); }
th { color: var(--quiet); font-weight: 600; white-space: nowrap; }
.number, [data-sort=size], [data-sort=trusted] { text-align: right; font-variant-numeric: tabular-nums; }
#filters { display: flex; flex-wrap: wrap; gap: 8px; }
#filters > *, #more { font: inherit; color: inherit; background: var(--paper); max-width: 100%; padding: .35em .6em;
  border: 1px solid var(--line); border-radius: 6px; }
#filters [type=search] { flex: 1 1 16em; }
#more { margin-top: 1em; }
button { cursor: pointer; }
.legend { display: flex; flex-wrap: wrap; gap: .2em 1.4em; margin: .7em 0; break-after: avoid; }
#shown { margin-right: auto; color: var(--ink); }
.key::before { content: ""; display: inline-block; width: 1.6em; height: 1em; margin-right: .4em; vertical-align: -.15em; }
.key.doubtful::before { background: ${stripes(DAMAGE_COLORS[Trust.doubtful])}; }
.key.missing::before { background: ${stripes(DAMAGE_COLORS[Trust.missing])}; }
.key.suspect::before { box-shadow: inset 0 0 0 2px var(--suspect); }
.files { width: 100%; }
.files th { position: sticky; top: 0; z-index: 1; background: var(--panel); padding-block: .5em; }
.files th button { all: unset; cursor: pointer; }
.files th button:focus-visible { outline: 2px solid var(--link); }
.files th:first-child { width: calc(${THUMBNAIL_SIDE}px + 1.4em); }
[aria-sort=ascending] button::after { content: " \\25B2"; }
[aria-sort=descending] button::after { content: " \\25BC"; }
.files td { padding-block: .6em; white-space: nowrap; }
.files td:nth-child(2) { width: 100%; white-space: normal; overflow-wrap: anywhere; }
.files ul { list-style: none; margin: .3em 0 0; padding: 0; }
.files li + li { margin-top: .25em; }
.path { font-weight: 600; white-space: pre-wrap; }
.hash, .member { font-size: .8em; }
.badge { color: var(--tone); border: 1px solid; border-radius: 1em; padding: .05em .6em; font-weight: 600; }
.thumbnails { display: flex; flex-wrap: wrap; gap: 6px; align-items: start; }
.path ~ .thumbnails { margin-top: .5em; }
figure { position: relative; flex: none; margin: 0; line-height: 0; outline: 1px solid var(--line);
  background: repeating-conic-gradient(#bbb 0 25%, #999 0 50%) 0 0 / 8px 8px; }
img { image-rendering: pixelated; }
figure svg { position: absolute; inset: 0; overflow: visible; fill: none; stroke: var(--suspect); stroke-width: 2; }
.groups { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(24em, 100%), 1fr)); gap: 12px; }
.group { display: flex; gap: 12px; align-items: start; padding: .7em; background: var(--panel); border-radius: 6px; }
dl > div { padding: .35em .5em; }
dl > :target { background: var(--panel); outline: 2px solid var(--tone); }
dd { margin: 0; color: var(--quiet); }
tr, .group, dl > div { break-inside: avoid; }
@media screen and (scripting: enabled) { #rows > :not(.on-page) { display: none; } }
@media screen { .tables table { display: block; max-height: 26em; overflow-y: auto; } }
@media (scripting: none) { #filters { display: none; } }
@media screen and (max-width: 760px) {
  body { padding: 16px 12px; }
  .tables { overflow-x: auto; }
  .tables :is(th, td):nth-child(4):not(.number) { display: none; }
  .files tr:not([hidden]) { display: flex; flex-wrap: wrap; border-bottom: 1px solid var(--line); }
  .files td, .files th { border: 0; }
  .files td:nth-child(2) { width: calc(100% - ${THUMBNAIL_SIDE}px - 1.5em); }
  .files td:first-child { width: calc(${THUMBNAIL_SIDE}px + 1.4em); }
  .files th:first-child { display: none; }
}
@media print {
  @page { margin: 14mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt system-ui, sans-serif; } }
  body { font-size: 8.5pt; padding: 0; }
  a { color: inherit; }
  #filters, #more { display: none; }
  .files th { position: static; }
  figure { zoom: .7; }
  .files th:first-child { width: auto; }
}
`;
