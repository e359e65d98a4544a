import type { Image } from "./image.js";

type Writer = string | undefined;

/** A constructor that returns another object makes its subclass add private fields to that object. */
const Adopter = function (this: unknown, image: Image): Image {
  return image;
} as unknown as new (
  image: Image,
) => object;

/** A private field does the job of a WeakMap, whose entries would keep young pictures alive through a collection. */
class WriterSlot extends Adopter {
  #writer: Writer | (() => Writer);

  constructor(image: Image, identify: () => Writer) {
    super(image);
    this.#writer = identify;
  }

  /** One descriptor for all pictures: accessors of their own would give each picture a shape of its own. */
  static readonly property: PropertyDescriptor & ThisType<WriterSlot> = {
    enumerable: true,
    configurable: true,
    get(): Writer {
      if (!(#writer in this)) return undefined;
      if (typeof this.#writer === "function") this.#writer = this.#writer();
      return this.#writer;
    },
    set(writer: Writer): void {
      if (#writer in this) this.#writer = writer;
      else Object.defineProperty(this, "writer", { value: writer, enumerable: true, writable: true });
    },
  };
}

/** Makes `image.writer` a property that is worked out when it is first read. */
export function addLazyWriter(image: Image, identify: () => Writer): void {
  Object.defineProperty(new WriterSlot(image, identify), "writer", WriterSlot.property);
}
