// Digital Forensics XML. The schema fixes the order of the elements, and lets those of other namespaces come last.
import { createHash } from "node:crypto";
import { createCB } from "xmlbuilder2";
import { VERSION } from "../../core/version.js";
import { xmlText } from "../xml-text.js";
import { fileNameOf } from "./file-name.js";
import type { CarvingWriter, Sink } from "./writer.js";

const ROOT_ATTRIBUTES = {
  xmlns: "http://www.forensicswiki.org/wiki/Category:Digital_Forensics_XML",
  "xmlns:dc": "http://purl.org/dc/elements/1.1/",
  "xmlns:kt": "urn:kt-forensics:carve:1",
  version: "1.2.0",
};
const DIGESTS = ["md5", "sha256"];

export function dfxmlWriter(write: Sink, path: string): CarvingWriter {
  const xml = createCB({ data: (text: string) => write(text), prettyPrint: true });
  const leaf = (name: string, text: string | number, attributes = {}): void => {
    xml
      .ele(name, attributes)
      .txt(xmlText(String(text)))
      .up();
  };
  const group = (name: string, fill: () => void): void => {
    xml.ele(name);
    fill();
    xml.up();
  };
  xml.dec({ version: "1.0", encoding: "UTF-8" }).ele("dfxml", ROOT_ATTRIBUTES);
  group("metadata", () => leaf("dc:type", "Carve Report"));
  group("creator", () => {
    leaf("program", "kt-carve");
    leaf("version", VERSION);
  });
  group("source", () => leaf("image_filename", path));
  return {
    add: (hit, bytes) =>
      group("fileobject", () => {
        leaf("filename", hit.file ?? fileNameOf(hit));
        if (hit.reason) leaf("error", hit.reason);
        leaf("filesize", hit.length);
        group("byte_runs", () => xml.ele("byte_run", { file_offset: 0, img_offset: hit.offset, len: hit.length }).up());
        for (const type of DIGESTS) leaf("hashdigest", createHash(type).update(bytes).digest("hex"), { type });
        leaf("kt:format", hit.format);
        leaf("kt:verdict", hit.verdict);
      }),
    finish() {
      xml.up().end();
      write("\n");
    },
  };
}
