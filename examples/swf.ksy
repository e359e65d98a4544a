meta:
  id: swf
  title: Compressed Flash movie
  file-extension: swf
  license: MIT
  endian: le
doc: The frame and the list of tags of a zlib-compressed SWF file.
seq:
  - id: magic
    contents: CWS
  - id: version
    type: u1
  - id: len_file
    type: u4
    doc: Size once unpacked.
  - id: movie
    size-eos: true
    process: zlib
    type: movie
types:
  movie:
    seq:
      - id: bits_a_side
        type: b5
        doc: Width in bits of the frame's four coordinates.
      - id: frame_start
        type: b3
      - id: frame_rest
        size: (bits_a_side * 4 + 4) / 8
      - id: frame_rate
        type: u2
      - id: num_frames
        type: u2
      - id: tags
        type: tag
        repeat: until
        repeat-until: _.code == 0
  tag:
    seq:
      - id: len_short
        type: b6le
      - id: code
        type: b10le
      - id: len_long
        type: u4
        if: len_short == 0b11_1111
      - id: body
        size: 'len_short == 0b11_1111 ? len_long : len_short'
