import KaitaiStream from "kaitai-struct/KaitaiStream.js";
import type { Spec } from "../../core/kaitai/spec.js";

class ClippingStream extends KaitaiStream {
  override readBytes(length: number): Uint8Array {
    return super.readBytes(Math.min(length, this.size - this.pos));
  }
}

/**
 * Parses a header whose body may be short, giving the body's fields what there is. `parse` would meet an exception
 * there, which costs a hundred times as much. `bytes` must hold all the header's numbers.
 */
export function parseClipped<Types, Type extends keyof Types>(
  spec: Spec<Types>,
  type: Type,
  bytes: Uint8Array,
): Types[Type] {
  return new (spec.plain(type))(new ClippingStream(bytes as unknown as DataView<ArrayBuffer>)) as Types[Type];
}
