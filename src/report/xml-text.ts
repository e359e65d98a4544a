import { printable } from "../core/printable.js";

/** xmlbuilder2 leaves alone what looks like an entity, so a name with "&lt;" in it would change. */
export const xmlText = (text: string): string => printable(text).replaceAll("&", "&amp;");
