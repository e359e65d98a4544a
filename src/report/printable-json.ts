import { hex } from "../core/wording.js";

/** What `JSON.stringify` lets through although a terminal would act on it. */
const UNESCAPED = /[\u007f-\u009f\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** JSON that is safe to show on a terminal, and parses to the same value. */
export function printableJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(UNESCAPED, (character) => `\\u${hex(character.charCodeAt(0), 4)}`);
}
