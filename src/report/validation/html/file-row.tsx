import type { VNode } from "preact";
import type { Finding } from "../../../core/finding.js";
import { printable } from "../../../core/printable.js";
import { grouped } from "../../../core/wording.js";
import { placeOf } from "../../finding-line.js";
import type { ImageSummary } from "../../image-summary.js";
import { contentsOf, trustedPercent } from "../phrases.js";
import { isValidWithWarnings, NO_FORMAT } from "../summary.js";
import { THUMBNAIL_SIDE } from "../thumbnail.js";
import type { Row } from "../writer.js";
import { pictureKey, pictureKeys } from "./same-pictures.js";

/** The states of a file, worst first. */
export const STATES = ["damaged", "refused", "warnings", "unrecognized", "valid"] as const;

const THINNEST_BAND = 2;

/** A frame around the rows that each warning speaks of. The stripes for errors are part of the thumbnail. */
function Thumbnail({ png, image, warnings }: { png: string; image: ImageSummary; warnings: Finding[] }): VNode {
  const fit = THUMBNAIL_SIDE / Math.max(image.width, image.height);
  const scale = fit > 1 ? Math.floor(fit) : fit;
  const width = Math.max(THINNEST_BAND, Math.round(image.width * scale));
  const height = Math.max(THINNEST_BAND, Math.round(image.height * scale));
  const label = printable(`${image.name ?? ""} ${image.width}x${image.height}`.trim());
  const band = ({ first, count }: NonNullable<Finding["pixels"]>): VNode => {
    const top = Math.floor(Math.floor(first / image.width) * scale);
    const bottom = Math.ceil(Math.ceil((first + count) / image.width) * scale);
    return <rect x="0" y={top} width={width} height={Math.max(THINNEST_BAND, bottom - top)} />;
  };
  return (
    <figure title={label} data-picture={pictureKey(image)}>
      <img src={`data:image/png;base64,${png}`} width={width} height={height} alt={label} />
      {warnings.length > 0 && (
        <svg width={width} height={height} aria-hidden="true">
          {warnings.map(({ pixels }) => pixels && band(pixels))}
        </svg>
      )}
    </figure>
  );
}

function Thumbnails({ report, thumbnails = [] }: Row): VNode {
  const shown = report.images.flatMap((image, index) => {
    const png = thumbnails[index];
    const warnings = report.findings.filter(
      ({ severity, pixels }) => severity === "warning" && pixels?.image === index,
    );
    return png ? [<Thumbnail png={png} image={image} warnings={warnings} />] : [];
  });
  const more = shown.length > 0 ? report.images.length - shown.length : 0;
  return (
    <div class="thumbnails">
      {shown}
      {more > 0 && <span class="quiet">and {grouped(more)} more</span>}
    </div>
  );
}

function FindingItem({ finding }: { finding: Finding }): VNode {
  return (
    <li class={finding.severity}>
      <b>{finding.severity}</b> <a href={`#code-${finding.code}`}>{finding.code}</a>{" "}
      <span class="quiet">at {placeOf(finding)}:</span> {printable(finding.message)}
    </li>
  );
}

export function FileRow(row: Row): VNode {
  const { report } = row;
  const state = isValidWithWarnings(report) ? "warnings" : report.verdict;
  const percent = trustedPercent(report);
  const isGallery = report.images.length > 1;
  return (
    <tr
      data-state={state}
      data-rank={STATES.indexOf(state)}
      data-format={report.format ?? NO_FORMAT}
      data-size={report.size}
      data-trusted={percent ?? -1}
      data-codes={[...new Set(report.findings.map(({ code }) => code))].join(" ")}
      data-pictures={[...pictureKeys(report)].join(" ")}
    >
      <td>{!isGallery && <Thumbnails {...row} />}</td>
      <td>
        <div class="path">{printable(report.path)}</div>
        <div class="hash">{report.sha256}</div>
        {report.findings.length > 0 && (
          <ul>
            {report.findings.map((finding) => (
              <FindingItem finding={finding} />
            ))}
          </ul>
        )}
        {isGallery && <Thumbnails {...row} />}
      </td>
      <td>
        <span class={`badge ${state}`}>{report.verdict}</span>
        {state === "warnings" && <div class="quiet">with warnings</div>}
      </td>
      <td>
        {report.format}
        <div class="quiet">{contentsOf(report)}</div>
      </td>
      <td class="number">{grouped(report.size)}</td>
      <td class="number">{percent !== undefined && `${percent}%`}</td>
    </tr>
  );
}
