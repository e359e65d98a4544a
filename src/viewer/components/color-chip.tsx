import type { VNode } from "preact";
import { colorName } from "../../core/color.js";

export function ColorChip({ color }: { color: number }): VNode {
  return <span class="swatch" style={{ "--color": colorName(color) }} />;
}
