import type { Node } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { grouped, plural } from "../../core/wording.js";
import { AlicesoftAldSpec } from "../../generated/specs/alicesoft_ald.js";
import { labelOf, readEntry, type Surroundings } from "./entry.js";
import { aldFindings } from "./findings.js";
import { withPadding } from "./padding.js";
import { ENTRY_FIELDS_SIZE, FOOTER_SIZE } from "./sectors.js";
import { findStretch, type Stretch } from "./stretch.js";
import { checkFooter, checkLinks, checkPointers } from "./table-checks.js";
import { readVolume, type Volume } from "./volume.js";

/** What a cut file lacks; undefined when it is whole, or lacks exactly its footer, as some writers leave it. */
function describeCut({ footerStart, linkStart, slots }: Volume, size: number): string | undefined {
  if (size < linkStart || (size === linkStart && slots.length === 0))
    return "the archive ends in its tables, so every entry is missing";
  if (size === footerStart || size >= footerStart + FOOTER_SIZE) return undefined;
  const lost = slots.filter(({ start }) => start >= size).length;
  const inside = slots.find(({ start, end }) => start < size && size < end);
  const place = inside ? `, in the sectors of ${labelOf(inside)}` : "";
  const loss = lost > 0 ? `${plural(lost, "entry", "entries")} and the footer are missing` : "the footer is missing";
  return `the archive ends after ${grouped(size)} of ${grouped(footerStart + FOOTER_SIZE)} bytes${place}; ${loss}`;
}

/** Lost or inserted bytes move every later entry off its sector, so neighbours share one error. */
function reportBrokenHeaders({ brokenHeaders }: Surroundings, size: number, context: ReadContext): void {
  for (let first = 0, end = 1; first < brokenHeaders.length; first = end++) {
    while (brokenHeaders[end]?.slot.start === brokenHeaders[end - 1]!.slot.end) end++;
    const { slot, reason } = brokenHeaders[first]!;
    const following =
      end - first > 1
        ? `; the headers of the next ${plural(end - first - 1, "entry", "entries")} are impossible too`
        : "";
    const span = context.span(slot.start, Math.min(ENTRY_FIELDS_SIZE, size - slot.start));
    context.report(aldFindings.entryHeader, span, `${labelOf(slot)} ${reason}${following}`);
  }
}

function reportStretch({ fault, culprit, span }: Stretch, context: ReadContext): void {
  if (fault.reported) return;
  const label = culprit?.start === span.offset ? `${labelOf(culprit)}: ` : "";
  context.report(fault.kind, context.span(span.offset, span.length), label + fault.remark);
}

function buildTree(
  { table, links, linkStart, linkEnd, footerStart }: Volume,
  entries: Node[],
  size: number,
  context: ReadContext,
): Node {
  const padded = (node: Node, end: number): Node => withPadding(node, context.base + Math.min(end, size));
  const pointerTable = context.parse(AlicesoftAldSpec, "pointer_table", 0, linkStart, [table.pointers.length]).tree();
  const children = [padded(pointerTable, linkStart)];
  if (linkStart < Math.min(linkEnd, size)) {
    children.push(
      padded(context.parse(AlicesoftAldSpec, "link_table", linkStart, linkEnd, [links.length]).tree(), linkEnd),
    );
  }
  const [first, last] = [entries[0], entries.at(-1)];
  if (first && last) {
    const span = { offset: first.offset, length: last.offset + last.length - first.offset };
    children.push({ name: "entries", ...span, value: plural(entries.length, "entry", "entries"), children: entries });
  }
  if (footerStart < size) children.push(context.parse(AlicesoftAldSpec, "footer", footerStart).tree());
  return { name: "alicesoft_ald", ...context.span(0, size), children };
}

export function readAld(bytes: Uint8Array, context: ReadContext): Node | undefined {
  const stored = readVolume(bytes, context.options.fileName);
  const stretch = findStretch(bytes, stored, context.options.fileName);
  const volume = stretch?.volume ?? stored;
  const pointersAreSound = stretch !== undefined || checkPointers(bytes, volume, context);
  const remark = pointersAreSound && !stretch ? describeCut(volume, bytes.length) : undefined;
  const around: Surroundings = {
    pointersAreSound,
    brokenHeaders: [],
    stretch,
    cut: remark ? { kind: aldFindings.truncated, remark } : undefined,
  };
  const linksAreThere = stretch ? stretch.culprit !== undefined : volume.linkEnd <= bytes.length;
  if (pointersAreSound && linksAreThere) checkLinks(volume, context);
  const entries: Node[] = [];
  for (const slot of volume.slots.filter(({ start }) => start < bytes.length)) {
    const entry = readEntry(bytes, slot, around, context);
    if (entry) entries.push({ ...entry, name: String(entries.length) });
  }
  reportBrokenHeaders(around, bytes.length, context);
  if (around.cut && !around.cut.reported) context.report(around.cut.kind, context.end, around.cut.remark);
  if (stretch) reportStretch(stretch, context);
  else if (!around.cut && pointersAreSound) checkFooter(bytes, volume, context);
  return context.wantsTree ? buildTree(volume, entries, bytes.length, context) : undefined;
}
