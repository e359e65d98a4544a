import type { Image } from "./image.js";

type Writer = string | undefined;

const writers = new WeakMap<Image, Writer | (() => Writer)>();

/** One descriptor for all pictures: accessors of their own would give each picture a shape of its own. */
const lazyWriter: PropertyDescriptor & ThisType<Image> = {
  enumerable: true,
  configurable: true,
  get(): Writer {
    const known = writers.get(this);
    if (typeof known !== "function") return known;
    const writer = known();
    writers.set(this, writer);
    return writer;
  },
  set(writer: Writer): void {
    writers.set(this, writer);
  },
};

/** Makes `image.writer` a property that is worked out when it is first read. */
export function addLazyWriter(image: Image, identify: () => Writer): void {
  writers.set(image, identify);
  Object.defineProperty(image, "writer", lazyWriter);
}
