meta:
  id: grafx2_pkm
  title: GrafX2 PKM picture
  application: GrafX2
  file-extension: pkm
  license: MIT
  ks-version: '0.11'
  endian: le
doc: |
  The 256-colour, run-length packed picture format of the paint program GrafX2,
  designed by Karl Maritaud. A file holds one picture, and has no alpha, no
  checksum and no end mark.

  Nothing is asserted here, so that a damaged file can still be read. ETC
  textures ("PKM 10", "PKM 20") and Pokemon records share the extension and are
  unrelated.
doc-ref: GrafX 2.00 technical notes, version 1.08 (1997)
seq:
  - id: magic
    size: 3
    doc: Signature, "PKM".
  - id: version
    type: u1
    doc: Packing method. Only 0 exists.
  - id: byte_marker
    type: u1
    doc: |
      Opens a run with a 1-byte count. GrafX2 picks the rarest index from 1 to
      255.
  - id: word_marker
    type: u1
    doc: |
      Opens a run with a 2-byte count. GrafX2 picks the rarest index other than
      the byte marker.
  - id: width
    type: u2
    doc: Width in pixels.
  - id: height
    type: u2
    doc: Height in pixels.
  - id: palette
    size: 768
    type: palette
    doc: 256 colours, 6 bits a channel.
  - id: len_post_header
    type: u2
    doc: Bytes of optional fields. The pixels start right after them.
  - id: post_header
    size: len_post_header
    type: post_header
    doc: Optional fields. None of them changes a pixel.
  - id: pixel_data
    size-eos: true
    doc: |
      Run-length packed indices. They run left to right from the top row, and
      runs cross row ends. The byte marker is followed by an index and a count,
      the word marker by an index and a big-endian count; any other byte is one
      pixel. The stream is over when width x height pixels are out.
types:
  palette:
    doc: The entries are read on demand, since most readers want the raw bytes.
    instances:
      rgb:
        pos: 0
        size-eos: true
        -kt-follow: false
        doc: All entries as one array of R, G, B bytes.
      colors:
        pos: 0
        type: color
        repeat: expr
        repeat-expr: 256
        -kt-detail: true
        doc: One entry for each pixel value.
  color:
    doc: A VGA colour. A value v shows as the 8-bit value (v << 2) | (v >> 4).
    seq:
      - id: red
        type: u1
        doc: Red, 0 to 63.
      - id: green
        type: u1
        doc: Green, 0 to 63.
      - id: blue
        type: u1
        doc: Blue, 0 to 63.
  post_header:
    doc: The fields are read on demand, so that a faulty one does not hide the pixels.
    instances:
      raw:
        pos: 0
        size-eos: true
        -kt-follow: false
        doc: All fields as they are stored.
      fields:
        pos: 0
        type: field
        repeat: eos
        doc: Fields back to back. A reader steps over those it does not know.
  field:
    seq:
      - id: id
        type: u1
        enum: field_id
        doc: What the field holds.
      - id: len_body
        type: u1
        doc: Bytes in the field's body.
      - id: comment
        size: len_body
        if: id == field_id::comment
        doc: |
          The artist's comment. It has no terminator, and its character set is
          not stated; code page 437 is the usual reading.
      - id: screen
        type: screen
        if: is_screen
        doc: Size of the artist's screen. It may be smaller than the picture.
      - id: back_color
        type: u1
        if: is_back_color
        doc: Background drawing colour. It is not transparent.
      - id: body
        size: len_body
        if: id != field_id::comment and not is_screen and not is_back_color
        doc: Body of a field whose id or size is not known.
    instances:
      is_screen:
        value: id == field_id::screen_size and len_body == 4
        -kt-type: boolean
        -kt-follow: false
      is_back_color:
        value: id == field_id::back_color and len_body == 1
        -kt-type: boolean
        -kt-follow: false
  screen:
    seq:
      - id: width
        type: u2
        doc: Screen width in pixels.
      - id: height
        type: u2
        doc: Screen height in pixels.
enums:
  field_id:
    0: comment
    1: screen_size
    2: back_color
