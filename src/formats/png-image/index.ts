export { isPng } from "./chunks.js";
export { exportPng, type PngExportOptions } from "./export.js";
export { type ImportedPng, importPng, type PngImportOptions } from "./import.js";
