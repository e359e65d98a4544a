import type { FindingKind } from "../../core/finding.js";

/** Rules that hold for every form of map. */
export const pmapFindings = {
  truncated: {
    code: "pmap.truncated",
    severity: "error",
    title: "The map ends early",
    explanation:
      "The text stops inside an item, or before the colours or positions that it announces. It was cut, or its last count is too high. The picture's size comes from the positions, so a cut map may also look smaller than it was.",
  },
  foreignData: {
    code: "pmap.foreign-data",
    severity: "error",
    title: "Other data in the text",
    explanation:
      "A stretch holds binary data or lines of other text, such as a zeroed or foreign sector. The positions that stood there are lost, and those up to the next colour are not trusted, because their own colour may have been lost too.",
  },
  comment: {
    code: "pmap.comment",
    severity: "error",
    title: "A title or comment",
    explanation:
      "The format has no titles or comments. The text is skipped and the picture is read in full. Delete it, or let kt-repair do so.",
  },
  invalidColor: {
    code: "pmap.color.invalid",
    severity: "error",
    title: "Invalid hex colour",
    explanation:
      "A colour is # and six hex digits in the text form, and # and eight in JSON. Where the meaning is plain (no #, or the other form's length) the colour is still used; otherwise its pixels are missing.",
  },
  invalidPosition: {
    code: "pmap.position.invalid",
    severity: "error",
    title: "Invalid coordinates",
    explanation:
      "A position is two integers: around a semicolon in the text form, and the members x and y in JSON. Anything else is skipped, but for JSON coordinates whose meaning is plain, such as 2.0.",
  },
  negativePosition: {
    code: "pmap.position.negative",
    severity: "error",
    title: "A coordinate is negative",
    explanation: "The picture starts at 0;0, so the position lies outside it and is not painted.",
  },
  hugePosition: {
    code: "pmap.position.too-large",
    severity: "error",
    title: "A coordinate is unreasonably large",
    explanation:
      "The format asks for reasonable dimensions and names no number. We take a coordinate of 16,777,216 or more for a fault, and do not paint it.",
  },
  duplicatePosition: {
    code: "pmap.position.duplicate",
    severity: "error",
    title: "A position is listed twice",
    explanation:
      "A pixel has one colour. The later claim is painted, as in PyPalette, but not trusted. When another pixel is unlisted, a digit has probably changed.",
  },
  strayPosition: {
    code: "pmap.position.stray",
    severity: "warning",
    title: "A position lies outside an otherwise full picture",
    explanation:
      "The other positions fill a smaller rectangle but for as many holes as there are strays. That is legal, but it is what a changed digit looks like, and it makes the picture too large.",
  },
  unlisted: {
    code: "pmap.pixels.unlisted",
    severity: "note",
    title: "Some pixels are not listed",
    explanation:
      "They are transparent. PyPalette lists every pixel, so the map was written by something else, edited, or lost positions in a way that its form cannot show.",
  },
  noPixels: {
    code: "pmap.pixels.none",
    severity: "warning",
    title: "The map lists no pixel",
    explanation: "It names colours but no position, so there is no picture.",
  },
  encoding: {
    code: "pmap.encoding",
    severity: "warning",
    title: "A byte-order mark, UTF-16 or UTF-32",
    explanation: "Nothing is lost, but PyPalette reads only plain UTF-8. Save the file as UTF-8 without a mark.",
  },
  padding: {
    code: "pmap.padding",
    severity: "warning",
    title: "Padding follows the map",
    explanation: "Zero bytes or a DOS end-of-file mark follow a complete map, as when a file is recovered by clusters.",
  },
} as const satisfies Record<string, FindingKind>;

export const textFindings = {
  invalidColorCount: {
    code: "pmap.color-count.invalid",
    severity: "error",
    title: "Invalid colour count",
    explanation: "The first line is the number of colours, an integer above 0. The colour lines are read all the same.",
  },
  colorCountMismatch: {
    code: "pmap.color-count.mismatch",
    severity: "error",
    title: "More colour lines than the count says",
    explanation:
      "We read them all; PyPalette drops the surplus without a word. Too few lines are reported as pmap.truncated.",
  },
  invalidPixelCount: {
    code: "pmap.pixel-count.invalid",
    severity: "error",
    title: "Invalid pixel count",
    explanation: "A colour is followed by the number of its positions, an integer of 0 or more.",
  },
  pixelCountMismatch: {
    code: "pmap.pixel-count.mismatch",
    severity: "error",
    title: "Mismatched pixel count",
    explanation:
      "A line lists more or fewer positions than it says. Either the count is wrong or text was lost or repeated, so the line's pixels are not trusted. PyPalette never checks this.",
  },
  duplicateColor: {
    code: "pmap.color.duplicate",
    severity: "error",
    title: "A colour has two lines",
    explanation: "We paint both. PyPalette keeps only the later line and loses the pixels of the earlier.",
  },
  emptyColor: {
    code: "pmap.color.empty",
    severity: "warning",
    title: "A colour has no positions",
    explanation: "The line agrees with its count of 0, but PyPalette refuses it.",
  },
  lineBreak: {
    code: "pmap.line-break",
    severity: "error",
    title: "A line break is missing or misplaced",
    explanation:
      "Each colour takes exactly one line. Editors and mail programs that wrap or join long lines break this. The picture is read in full.",
  },
  tab: {
    code: "pmap.tab",
    severity: "error",
    title: "Tabs in the text",
    explanation: "Items are separated by single spaces, and PyPalette refuses tabs. They are read as spaces.",
  },
  spacing: {
    code: "pmap.spacing",
    severity: "warning",
    title: "Blank lines, extra spaces or doubled CR",
    explanation: "They do not change the picture, but PyPalette refuses them inside a map.",
  },
  numberSpelling: {
    code: "pmap.number.spelling",
    severity: "warning",
    title: "A number has a sign or a leading zero",
    explanation: "PyPalette reads +2 and 02 as 2 but never writes them, so a character may have changed.",
  },
} as const satisfies Record<string, FindingKind>;

export const jsonFindings = {
  syntax: {
    code: "pmap.json.syntax",
    severity: "error",
    title: "The JSON is malformed",
    explanation:
      "The text breaks JSON's grammar, or has another kind of value than a map has there. Reading goes on at the next position or colour.",
  },
  key: {
    code: "pmap.json.key",
    severity: "error",
    title: "A key is out of sequence",
    explanation: 'The keys are "1", "2" and so on, in order. A gap means that an entry was lost or removed.',
  },
  member: {
    code: "pmap.json.member",
    severity: "error",
    title: "A required member is missing or repeated",
    explanation: "A map has at least one entry, and each entry has hex and positions, once each.",
  },
  unknownMember: {
    code: "pmap.json.unknown-member",
    severity: "warning",
    title: "Unknown member",
    explanation: "The format defines only hex, positions, x and y. Others are skipped, and not written back.",
  },
  repeatedColor: {
    code: "pmap.json.repeated-color",
    severity: "warning",
    title: "Two entries have the same colour",
    explanation: "No colour should have two entries. Nothing is lost, since JSON entries are told apart by their keys.",
  },
} as const satisfies Record<string, FindingKind>;

export const embeddedFindings = {
  noMap: {
    code: "pmap.png.no-map",
    severity: "error",
    title: "The PNG's map cannot be read",
    explanation: "No text chunk with the keyword PMAP was found, or its header or compressed text is broken.",
  },
  severalMaps: {
    code: "pmap.png.several-maps",
    severity: "warning",
    title: "The PNG has several PMAP chunks",
    explanation: "The format does not say what that means. Only the first is read.",
  },
  disagreement: {
    code: "pmap.png.disagreement",
    severity: "error",
    title: "The map and the PNG's pixels disagree",
    explanation:
      "The map repeats the PNG's pixels without their alpha, so one of the two was changed later, usually by an editor that kept the text chunk. The map's picture is shown, and the pixels that differ are not trusted.",
  },
  alpha: {
    code: "pmap.png.alpha",
    severity: "note",
    title: "The PNG has alpha that its map lacks",
    explanation:
      "PyPalette drops alpha from the map. The picture shown is the map's, so these pixels are opaque in it.",
  },
  bareCr: {
    code: "pmap.png.bare-cr",
    severity: "warning",
    title: "The embedded map's lines end in CR",
    explanation: "PyPalette accepts that in a file of its own, but not inside a PNG.",
  },
} as const satisfies Record<string, FindingKind>;
