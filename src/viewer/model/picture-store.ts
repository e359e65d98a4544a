import type { DecodedImage } from "../../core/image.js";
import type { Span } from "../../core/node.js";
import type { FileSource } from "../embedding.js";
import { decodeMember } from "./members.js";
import { PacketIndex } from "./packet-index.js";
import { SpanIndex } from "./span-index.js";

/** The most pixels that stay decoded, besides the picture used last. */
export const CACHED_PIXELS = 8 * 2 ** 20;

/** What is known of a picture without decoding it again. */
export interface PictureInfo extends Omit<DecodedImage, "pixels" | "alpha" | "packets" | "writer" | "meta"> {
  index: number;
}

export interface Picture {
  index: number;
  image: DecodedImage;
  packets: PacketIndex;
  /** Of the whole file. */
  bytes: Uint8Array;
}

/** Field by field, since a spread would work out the lazy `writer`, which means encoding the picture. */
export function infoOf(image: DecodedImage, index: number): PictureInfo {
  const { format, offset, length, name, description, streams, trust, trustedPixels } = image;
  const { width, height, claimedHeight, model, palette, premultiplied } = image;
  const place = { index, format, offset, length, name, description, streams, trust, trustedPixels };
  return { ...place, width, height, claimedHeight, model, palette, premultiplied };
}

/** The pictures of a file. An archive may hold thousands, so all but the `kept` are decoded when they are needed. */
export class PictureStore {
  private readonly spans: SpanIndex<PictureInfo>;
  private readonly streams: SpanIndex<Span & { picture: number }>;
  /** In order of use, the latest last. */
  private readonly cache = new Map<number, Picture>();

  constructor(
    private readonly source: FileSource,
    readonly infos: readonly PictureInfo[],
    private readonly kept: readonly DecodedImage[],
  ) {
    this.spans = new SpanIndex(infos);
    this.streams = new SpanIndex(
      infos.flatMap(({ streams, index }) => streams.map((stream) => ({ ...stream, picture: index }))),
    );
  }

  get(index: number): Picture {
    const picture = this.cache.get(index) ?? this.load(index);
    this.cache.delete(index);
    this.cache.set(index, picture);
    return picture;
  }

  /** The pixels alone, without pushing another picture out of the cache. */
  glance(index: number): DecodedImage {
    return this.kept[index] ?? this.cache.get(index)?.image ?? decodeMember(this.source, this.infos[index]!, false);
  }

  /** The one picture that a range of bytes belongs to, if there is just one or `preferred` is among them. */
  owning(span: Span, preferred?: number): number | undefined {
    const owners = this.spans.overlapping({ offset: span.offset, length: Math.max(1, span.length) });
    if (owners.some(({ index }) => index === preferred)) return preferred;
    return owners.every(({ offset }) => offset === owners[0]!.offset) ? owners[0]?.index : undefined;
  }

  /** The pictures that have pixel data in a range of bytes. */
  streamingIn(span: Span): number[] {
    return [...new Set(this.streams.overlapping(span).map(({ picture }) => picture))];
  }

  private load(index: number): Picture {
    let pixels = [...this.cache.values()].reduce((sum, { image }) => sum + image.pixels.length, 0);
    for (const [oldest, { image }] of this.cache) {
      if (pixels <= CACHED_PIXELS || this.cache.size === 1) break;
      pixels -= image.pixels.length;
      this.cache.delete(oldest);
    }
    const image = this.kept[index] ?? decodeMember(this.source, this.infos[index]!, true);
    return { index, image, packets: new PacketIndex(image.packets), bytes: this.source.bytes };
  }
}
