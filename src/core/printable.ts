import { hex } from "./wording.js";

/** Controls, line separators, direction overrides, lone surrogates and non-characters. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]/gu;

/** Text from a file or a file name, with everything that a terminal or an XML parser would act on spelled out. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${hex(code)}` : `\\u${hex(code, 4)}`;
  });
}
