import { annotate, findNode, type Node } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { CP437 } from "../../generated/cp437.js";
import { type Grafx2PkmField, Grafx2PkmFieldId, Grafx2PkmSpec } from "../../generated/specs/grafx2_pkm.js";
import { pkmFindings } from "./findings.js";
import type { PkmField } from "./meta.js";

const LONGEST_COMMENT_GRAFX2_LOADS = 32;
const FIELD_HEADER_SIZE = 2;
const FIXED_FIELDS = new Map<number, { name: string; size: number }>([
  [Grafx2PkmFieldId.screenSize, { name: "screen size", size: 4 }],
  [Grafx2PkmFieldId.backColor, { name: "back colour", size: 1 }],
]);

export const decodeComment = (bytes: Uint8Array): string => Array.from(bytes, (byte) => CP437[byte]).join("");

function checkField({ id, lenBody }: Grafx2PkmField, offset: number, context: ReadContext): void {
  const span = context.span(offset, FIELD_HEADER_SIZE + lenBody);
  const fixed = FIXED_FIELDS.get(id);
  if (id === Grafx2PkmFieldId.comment) {
    if (lenBody <= LONGEST_COMMENT_GRAFX2_LOADS) return;
    context.report(pkmFindings.longComment, span, `the comment has ${lenBody} bytes; GrafX2 loads at most 32`);
  } else if (!fixed) {
    context.report(pkmFindings.fieldUnknown, span, `field ${id} (${plural(lenBody, "byte")}) is unknown and skipped`);
  } else if (lenBody !== fixed.size) {
    const message = `the ${fixed.name} field has ${plural(lenBody, "byte")} instead of ${fixed.size}; GrafX2 refuses the file`;
    context.report(pkmFindings.fieldSize, span, message);
  }
}

function contentOf({ id, comment, screen, backColor, body }: Grafx2PkmField): PkmField | undefined {
  if (comment) return { comment: decodeComment(comment) };
  if (screen) return { screenWidth: screen.width, screenHeight: screen.height };
  if (backColor !== undefined) return { backColor };
  return body && !FIXED_FIELDS.has(id) ? { id, body: [...body] } : undefined;
}

/** Reads the fields between `start` and `end`, and gives the sound ones. */
export function readPostHeader(start: number, end: number, context: ReadContext): PkmField[] {
  const fields: PkmField[] = [];
  for (let offset = start; offset < end; ) {
    const field = context.parse(Grafx2PkmSpec, "field", offset, end);
    if (!field.complete) {
      const message = `a field reaches past the end of the ${end - start}-byte post-header; the pixels may not start where the header says`;
      context.report(pkmFindings.fieldOverrun, context.span(offset, end - offset), message);
      break;
    }
    checkField(field.value, offset, context);
    const content = contentOf(field.value);
    if (content) fields.push(content);
    offset += field.length;
  }
  return fields;
}

/** Gives each field a value of its own, so that it can be read while folded. */
export function labelFields(tree: Node, bytes: Uint8Array, base: number): void {
  for (const field of findNode(tree, "post_header.fields")?.children ?? []) {
    const [id, , body] = field.children ?? [];
    if (!body || body.broken) continue;
    if (body.name === "comment") {
      const start = body.offset - base;
      body.value = decodeComment(bytes.subarray(start, start + body.length));
    }
    if (body.children) body.value = body.children.map((side) => side.value).join("x");
    annotate(field, "", { meaning: id?.meaning ?? `unknown field ${id?.value}` });
    if (body.value !== undefined) field.value = body.value;
  }
}
