meta:
  id: tiff
  title: TIFF directories
  file-extension: [tif, tiff]
  license: MIT
doc: The chain of tag directories in a TIFF file. Pixel data is not followed.
seq:
  - id: byte_order
    type: u2be
    enum: byte_order
    valid:
      any-of: [byte_order::little, byte_order::big]
    doc: '"II" or "MM".'
  - id: content
    type: content
types:
  content:
    meta:
      endian:
        switch-on: _root.byte_order
        cases:
          byte_order::little: le
          byte_order::big: be
    seq:
      - id: version
        type: u2
        valid: 42
        doc: Always 42.
      - id: ofs_directory
        type: u4
        doc: Where the first directory starts.
    instances:
      directory:
        pos: ofs_directory
        type: directory
    types:
      directory:
        doc: The tags of one picture.
        seq:
          - id: num_tags
            type: u2
          - id: tags
            type: tag
            repeat: expr
            repeat-expr: num_tags
          - id: ofs_next
            type: u4
            doc: Where the next directory starts. 0 ends the chain.
        instances:
          next:
            pos: ofs_next
            type: directory
            if: ofs_next != 0
      tag:
        seq:
          - id: id
            type: u2
          - id: kind
            type: u2
            enum: kind
          - id: count
            type: u4
          - id: value_or_offset
            type: u4
        instances:
          text:
            io: _root._io
            pos: value_or_offset
            type: text(count)
            if: kind == kind::ascii and count > 4
      text:
        params:
          - id: len_value
            type: u4
        seq:
          - id: value
            type: strz
            size: len_value
            encoding: ISO-8859-1
enums:
  byte_order:
    0x4949: little
    0x4d4d: big
  kind:
    1: byte
    2: ascii
    3: short
    4: long
    5: rational
