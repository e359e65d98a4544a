import type { FindingKind } from "../../core/finding.js";

export const pmsFindings = {
  signature: {
    code: "pms.header.signature",
    severity: "error",
    title: "Wrong signature",
    explanation: 'A PMS starts with "PM", unless it has the System 2 header. The engines refuse anything else.',
  },
  headerTruncated: {
    code: "pms.header.truncated",
    severity: "error",
    title: "The file ends inside its header",
    explanation: "The file is cut before the end of its header, so it holds no pixel at all.",
  },
  version: {
    code: "pms.header.version",
    severity: "warning",
    title: "Unknown version",
    explanation:
      "Only versions 1 and 2 are known. The engines do not check it, and the file is read like the nearer of the two.",
  },
  headerSize: {
    code: "pms.header.size",
    severity: "error",
    title: "Impossible header size",
    explanation:
      "The header size is less than the 48 bytes of its own fields, or reaches into another part of the file.",
  },
  unusualField: {
    code: "pms.header.unusual",
    severity: "warning",
    title: "A header field has a value that no known writer uses",
    explanation:
      "A reserved field is not 0, the alpha depth is neither 0 nor 8, or the header size does not fit the version. No pixel depends on it, but it may be a changed byte.",
  },
  depth: {
    code: "pms.header.depth",
    severity: "error",
    title: "Wrong bits a pixel",
    explanation: "The depth is 8 or 16, and decides how the stream is read. kt-repair can work it out from the data.",
  },
  dimensions: {
    code: "pms.header.dimensions",
    severity: "error",
    title: "Impossible width or height",
    explanation:
      "A side is 0, or 2^31 or more, which the engines refuse. kt-repair can work the size out from the pixel data.",
  },
  position: {
    code: "pms.header.position",
    severity: "error",
    title: "Impossible screen position",
    explanation: "The engines refuse a position of 2^31 or more. The pixels do not depend on it.",
  },
  outside: {
    code: "pms.section.outside",
    severity: "error",
    title: "A section starts past the end of the file",
    explanation:
      "An offset in the header points beyond the file, although no other section is cut short. Most likely the offset is wrong.",
  },
  overlap: {
    code: "pms.section.overlap",
    severity: "error",
    title: "Two sections overlap",
    explanation:
      "The header, palette, pixel data, alpha plane and comment must each have bytes of their own. Either an offset is wrong, or a stream lost bytes and runs on into the next section.",
  },
  sectionTruncated: {
    code: "pms.section.truncated",
    severity: "error",
    title: "The file ends inside the palette or comment",
    explanation:
      "The file is cut. Whatever lay behind the cut is missing, and pixels whose colour is lost are not trusted.",
  },
  gap: {
    code: "pms.section.gap",
    severity: "warning",
    title: "Bytes between sections belong to none",
    explanation:
      "Readers follow the offsets and never see them. No known writer leaves a gap; damage that makes a stream finish early does.",
  },
  streamTruncated: {
    code: "pms.stream.truncated",
    severity: "error",
    title: "The pixel data or alpha plane ends early",
    explanation:
      "The file ends before the last row is full. It was cut, or lost bytes on the way. Most engines read on into foreign memory.",
  },
  rowOverrun: {
    code: "pms.stream.row-overrun",
    severity: "error",
    title: "A command passes the end of its row",
    explanation:
      "No writer lets a command cross a row end, so bytes were changed, lost or inserted in this row or shortly before. The excess is dropped, as the engines do. kt-repair can put the rest of the picture back in place.",
  },
  copyBeforeStart: {
    code: "pms.stream.copy-before-start",
    severity: "error",
    title: "A copy reads from before the first pixel",
    explanation: "The command copies from a row above the picture. Engines show foreign memory there; we show value 0.",
  },
  selfCopy: {
    code: "pms.stream.self-copy",
    severity: "error",
    title: "A pixel is copied from itself",
    explanation:
      "At width 1, the pixel above-right (FA) is the pixel itself. ALDExplorer writes this for 16-bit pictures of width 1, and their colours are lost for good.",
  },
  wrappedCopy: {
    code: "pms.stream.wrapped-copy",
    severity: "warning",
    title: "A copy from above-left in the first column",
    explanation:
      "The engines take the last pixel of the row two above, as we do. No known writer does this and xsys35c refuses it, so it may be a changed byte.",
  },
  trailingData: {
    code: "pms.trailing-data",
    severity: "warning",
    title: "Bytes follow the last section",
    explanation:
      "Readers ignore them. They are often the slack of a disk cluster, but they also appear when damage makes the picture fill up too soon.",
  },
} as const satisfies Record<string, FindingKind>;
