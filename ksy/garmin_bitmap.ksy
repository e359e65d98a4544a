meta:
  id: garmin_bitmap
  title: Garmin Monkey C bitmap
  application: Garmin Connect IQ
  file-extension: mcb
  license: MIT
  ks-version: '0.11'
  endian: be
doc: |
  A picture as the Connect IQ compiler stores it in an app (see garmin_prg),
  prepared for one model of watch. The block does not name that watch, so it
  does not say which palette or colour layout its values belong to. It has no
  checksum.

  Garmin publishes no description; this one fits blocks from API 1.0 to 6.0.
  Nothing is asserted, so that a damaged block can still be read.
seq:
  - id: magic
    size: 4
    doc: Signature, 0C 11 EE 5E.
  - id: len_block
    type: u4
    doc: |
      Bytes after this field. API 2.2 counts 4 too many when there is an alpha
      map.
  - id: width
    type: u2
    doc: Width in pixels.
  - id: height
    type: u2
    doc: Height in pixels.
  - id: padded_width
    type: u2
    doc: FFFF, except in API 1.0 and 1.1, which give the width with its padding.
  - id: flags
    type: u2
    if: not is_api1
    doc: |
      0001 alpha map (set with 0006 and mostly 0010, meaning unknown), 0008 LZW,
      0020 ARGB colours (set with 2000 from API 4.2 on).
  - id: height_again
    type: u2
    if: is_api1
    doc: API 1.0 and 1.1 have no flags, and repeat the height here.
  - id: stride
    type: u2
    doc: Bytes a row, padded to a multiple of anything from 1 to 32.
  - id: bits_per_pixel
    type: u1
    doc: Depth, one of 1, 2, 4, 8 and 16.
  - id: num_map_entries
    type: u2
    doc: Entries in the transform map. With none, a pixel is its own colour value.
  - id: transform_map
    size: num_map_entries * 4
    type: transform_map
    if: num_map_entries > 0 and not is_compressed
    doc: The colour value that each pixel value stands for.
  - id: rows
    size: stride * height
    if: not is_compressed
    doc: |
      Pixels, top row first. Below 8 bits, the leftmost pixel is in a byte's
      lowest bits; 16-bit pixels are little-endian. Padding is ones at 16 bits
      and in API 1, and otherwise zeros.
  - id: alpha_map
    size: width * height
    if: has_alpha_map and not is_compressed
    doc: |
      One byte a pixel without padding, from 0 (opaque) to 128 (clear). The
      colours are premultiplied by it.
  - id: lzw
    type: lzw
    if: is_compressed
    doc: The transform map, rows and alpha map as one compressed stream.
instances:
  is_api1:
    value: padded_width != 0xffff
    -kt-type: boolean
    -kt-follow: false
  has_alpha_map:
    value: not is_api1 and (flags & 0x0001) != 0
    -kt-type: boolean
    -kt-follow: false
  is_compressed:
    value: not is_api1 and (flags & 0x0008) != 0
    -kt-type: boolean
    -kt-follow: false
types:
  transform_map:
    doc: A map is also found at the start of an expanded LZW stream.
    instances:
      entries:
        pos: 0
        type: u4
        repeat: eos
        -kt-detail: true
        doc: Colour values in the watch's palette or layout. FFFFFFFF is transparent.
  lzw:
    seq:
      - id: marker
        type: u1
        doc: Always 10 hex.
      - id: max_code_width
        type: u1
        doc: |
          Bits of the widest code, 8 in every block found. The dictionary is
          reset, unannounced, when a code would be wider.
      - id: len_byte_map
        type: u1
        doc: Bytes in the byte map, n. 0 stands for 256.
      - id: byte_map
        size: 'len_byte_map == 0 ? 256 : len_byte_map'
        doc: |
          The bytes that codes 0 to n - 1 stand for. The compiler lists those
          of the body and FE, ascending.
      - id: codes
        size-eos: true
        doc: |
          Codes, packed from each byte's lowest bit up. Code n ends the stream,
          and new strings count from n + 1. After k codes since a reset, the
          next is as wide as the number n + 2 + k.
