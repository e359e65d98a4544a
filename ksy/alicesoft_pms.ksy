meta:
  id: alicesoft_pms
  title: AliceSoft PMS picture
  application: AliceSoft System 3.5 to System 4
  file-extension: pms
  license: MIT
  ks-version: '0.11'
  endian: le
doc: |
  The picture format of AliceSoft's game engines: 256 colours with a palette
  (PMS8), or RGB565 with an optional alpha plane (PMS16). The header points to
  the other parts, which may come in any order. No length and no checksum is
  stored, so a stream is over when its last row is full.

  Nothing is asserted here, so that a damaged file can still be read. Soldat
  maps share the extension and are unrelated. Older games use the header of
  alicesoft_pms_system2.ksy.
doc-ref: https://github.com/kichikuou/xsys35c
seq:
  - id: magic
    size: 2
    doc: Signature, "PM".
  - id: version
    type: u2
    doc: Version; 2 adds a timestamp.
  - id: len_header
    type: u2
    doc: Header size. It is 48 in version 1 and 64 in version 2.
  - id: bits_per_pixel
    type: u1
    enum: depth
    doc: Bits a pixel. 8 comes with a palette, and 16 is RGB565.
  - id: alpha_depth
    type: u1
    doc: Alpha bits, 8 or 0. It does not tell whether there is an alpha plane.
  - id: sprite_flag
    type: u1
    doc: Sprite flag, not applied. It is also described as a transparent index, but no reader uses it.
  - id: reserved_1
    type: u1
    doc: Unused, 0.
  - id: bank_mask
    type: u2
    doc: |
      Palette banks to load. Bit k stands for entries 16k to 16k + 15.
      A viewer uses all 256 entries whatever it says.
  - id: reserved_2
    type: u4
    doc: Unused, 0.
  - id: x
    type: u4
    doc: Left edge on the screen.
  - id: y
    type: u4
    doc: Top edge on the screen.
  - id: width
    type: u4
    doc: Width in pixels.
  - id: height
    type: u4
    doc: Height in pixels.
  - id: ofs_pixel_data
    type: u4
    doc: Where the pixels start.
  - id: ofs_palette
    type: u4
    if: bits_per_pixel != depth::rgb565
    doc: Where the palette starts.
  - id: ofs_alpha_data
    type: u4
    if: bits_per_pixel == depth::rgb565
    doc: Where the alpha plane starts. 0 means that there is none.
  - id: ofs_comment
    type: u4
    doc: Where the comment starts. 0 means that there is none.
  - id: reserved_3
    type: u4
    doc: Unused, 0.
  - id: timestamp
    type: filetime
    if: has_timestamp
    doc: When the picture was made.
  - id: reserved_4
    size: 8
    if: has_timestamp
    doc: Unused, 0.
instances:
  has_timestamp:
    value: version >= 2 and len_header >= 64
    -kt-type: boolean
    -kt-follow: false
  palette:
    pos: ofs_palette
    size: 768
    type: palette
    if: bits_per_pixel == depth::indexed
    doc: 256 colours, 8 bits a channel. All are opaque.
  pixel_data:
    pos: ofs_pixel_data
    size-eos: true
    doc: |
      Packed rows, from the top. A byte below F8 starts a literal pixel; F8 to
      FF are escapes, runs, and copies from earlier rows. No command crosses the
      end of a row.
  alpha_data:
    pos: ofs_alpha_data
    size-eos: true
    if: bits_per_pixel == depth::rgb565 and ofs_alpha_data != 0
    doc: |
      Opacity, packed like 8-bit pixels. 0 is clear and 255 opaque; the colours
      are not premultiplied.
  comment:
    pos: ofs_comment
    terminator: 0
    eos-error: false
    if: ofs_comment != 0
    doc: Zero-terminated text, presumably Shift-JIS. No reader uses it.
types:
  filetime:
    doc: Windows FILETIME, in units of 100 ns since 1601 (UTC).
    seq:
      - id: low
        type: u4
        doc: Low 32 bits of the 100 ns units since 1601.
      - id: high
        type: u4
        doc: High 32 bits of the 100 ns units since 1601.
  palette:
    doc: The entries are read on demand, since most readers want the raw bytes.
    instances:
      colors:
        pos: 0
        type: color
        repeat: expr
        repeat-expr: 256
        -kt-detail: true
        doc: One entry for each pixel value.
  color:
    doc: An opaque colour.
    seq:
      - id: red
        type: u1
        doc: Red, 0 to 255.
      - id: green
        type: u1
        doc: Green, 0 to 255.
      - id: blue
        type: u1
        doc: Blue, 0 to 255.
enums:
  depth:
    8: indexed
    16: rgb565
