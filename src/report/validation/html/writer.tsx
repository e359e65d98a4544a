import { createHash } from "node:crypto";
import type { VNode } from "preact";
import { render } from "preact-render-to-string";
import { printable } from "../../../core/printable.js";
import { grouped, plural } from "../../../core/wording.js";
import { INCOMPLETE, provenance, VALID_MEANS } from "../phrases.js";
import { fails, type Summary } from "../summary.js";
import { type Row, type Settings, summaryFirst, type WriterFactory } from "../writer.js";
import { FileRow } from "./file-row.js";
import { type PictureGroup, SamePictures } from "./same-pictures.js";
import { SCRIPT } from "./script.js";
import { Filters, Glossary, Groups, Overview } from "./sections.js";
import { STYLE } from "./style.js";

/** Characters of thumbnails, for files that pass and again for those that do not, so that a browser can open the page. */
const THUMBNAIL_BUDGET = 32 * 2 ** 20;
const SORTED_COLUMNS = { path: "File", rank: "Verdict", format: "Format", size: "Bytes", trusted: "Trusted" };

const allowed = (source: string): string => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;

const POLICY = `default-src 'none'; img-src data:; style-src ${allowed(STYLE)}; script-src ${allowed(SCRIPT)}; base-uri 'none'; form-action 'none'`;

interface PageProps {
  title: string;
  settings?: Settings;
  summary: Summary;
  groups: PictureGroup[];
  withoutThumbnails: number;
}

function Files({ summary, withoutThumbnails }: PageProps): VNode {
  return (
    <section id="files">
      <h2>Files</h2>
      <Filters summary={summary} />
      <p class="legend quiet">
        <output id="shown" />
        <span class="key doubtful">not trusted</span>
        <span class="key missing">missing</span>
        <span class="key suspect">rows with a warning</span>
        {withoutThumbnails > 0 && `To keep this page small, ${plural(withoutThumbnails, "file")} got no thumbnail.`}
      </p>
      <table class="files">
        <thead>
          <tr>
            <th>Picture</th>
            {Object.entries(SORTED_COLUMNS).map(([key, name]) => (
              <th data-sort={key}>
                <button type="button">{name}</button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody id="rows" />
      </table>
      <button type="button" id="more" hidden>
        Show more
      </button>
    </section>
  );
}

function Page(props: PageProps): VNode {
  const { title, settings, summary, groups } = props;
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content={POLICY} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <style dangerouslySetInnerHTML={{ __html: STYLE }} />
      </head>
      <body>
        <header>
          <h1>{title}</h1>
          <p class="quiet">
            {plural(summary.files, "file")}, {grouped(summary.bytes)} bytes. {printable(provenance(settings))}
          </p>
          {!summary.complete && <p class="incomplete">{INCOMPLETE}</p>}
          <p>{VALID_MEANS}</p>
        </header>
        <Overview summary={summary} />
        <Files {...props} />
        <Groups groups={groups} />
        <Glossary summary={summary} />
        <script dangerouslySetInnerHTML={{ __html: SCRIPT }} />
      </body>
    </html>
  );
}

/** One offline page. It reads and prints without its script, which adds sorting, filtering and paging. */
export const htmlWriter: WriterFactory = (write, { title = "Validation report", settings }) => {
  const pictures = new SamePictures();
  const spent = { passing: 0, failing: 0 };
  let withoutThumbnails = 0;
  const rowText = ({ report, thumbnails = [] }: Row): string => {
    pictures.add(report);
    const purse = fails(report, true) ? "failing" : "passing";
    spent[purse] += thumbnails.reduce((sum, png) => sum + (png?.length ?? 0), 0);
    const fits = spent[purse] <= THUMBNAIL_BUDGET;
    if (!fits && thumbnails.length > 0) withoutThumbnails++;
    return `\n${render(<FileRow report={report} thumbnails={fits ? thumbnails : []} />)}`;
  };
  return summaryFirst(write, rowText, (summary) => {
    const props = { title: printable(title), settings, summary, groups: pictures.shared(), withoutThumbnails };
    const [before, after] = render(<Page {...props} />).split(/(?<=<tbody id="rows">)/);
    return [`<!doctype html>\n${before}`, `\n${after}\n`];
  });
};
