meta:
  id: png
  title: PNG chunk structure, with text chunks
  file-extension: png
  license: MIT
  ks-version: '0.11'
  endian: be
doc: |
  The container of a PNG picture: a signature and a row of checksummed chunks.
  PyPalette stores a palette map (PMAP) in it, as a text chunk with the keyword
  "PMAP", so this spec opens the header and the three kinds of text chunk and
  leaves the others as bytes.

  Nothing is asserted here, so that a damaged file can still be read.
doc-ref: https://www.w3.org/TR/png/
seq:
  - id: magic
    size: 8
    doc: |
      Signature, 89 "PNG" CR LF 1A LF. A 7-bit or text-mode transfer changes it.
  - id: chunks
    type: chunk
    repeat: until
    repeat-until: _.header.type == 'IEND' or _io.eof
    doc: IHDR comes first and IEND last.
types:
  chunk:
    seq:
      - id: header
        type: chunk_header
      - id: body
        size: header.len_body
        type:
          switch-on: header.type
          cases:
            '"IHDR"': image_header
            '"tEXt"': plain_text
            '"zTXt"': compressed_text
            '"iTXt"': international_text
        doc: The chunk's data.
      - id: crc
        type: u4
        doc: CRC-32 of the type and the body.
  chunk_header:
    doc: The size and kind of a chunk.
    seq:
      - id: len_body
        type: u4
        doc: Bytes of data, not counting the type and the checksum.
      - id: type
        size: 4
        type: str
        encoding: ASCII
        doc: |
          Four letters. A reader must know a chunk whose first is upper case. An
          editor may keep an unknown chunk whose last is lower case.
  image_header:
    seq:
      - id: width
        type: u4
        doc: Width in pixels.
      - id: height
        type: u4
        doc: Height in pixels.
      - id: bit_depth
        type: u1
        doc: Bits a sample, or a palette index. PyPalette writes 8.
      - id: color_type
        type: u1
        enum: color_type
        doc: What a pixel is made of. PyPalette writes RGBA.
      - id: compression_method
        type: u1
        doc: Only 0, deflate, exists.
      - id: filter_method
        type: u1
        doc: Only 0 exists, in which each row names one of five filters.
      - id: interlace_method
        type: u1
        doc: 0 for none, 1 for the seven passes of Adam7.
  plain_text:
    seq:
      - id: keyword
        terminator: 0
        eos-error: false
        doc: What the text is, in Latin-1. "PMAP" marks a palette map.
      - id: text
        size-eos: true
        doc: Latin-1 text with LF line endings.
  compressed_text:
    seq:
      - id: keyword
        terminator: 0
        eos-error: false
        doc: What the text is, in Latin-1. "PMAP" marks a palette map.
      - id: compression_method
        type: u1
        doc: Only 0, a zlib stream, exists.
      - id: text
        size-eos: true
        doc: Latin-1 text as a zlib stream.
  international_text:
    seq:
      - id: keyword
        terminator: 0
        eos-error: false
        doc: What the text is, in Latin-1. "PMAP" marks a palette map.
      - id: compression_flag
        type: u1
        doc: 1 when the text is compressed.
      - id: compression_method
        type: u1
        doc: Only 0, a zlib stream, exists.
      - id: language
        terminator: 0
        eos-error: false
        doc: A language tag such as "en", or nothing.
      - id: translated_keyword
        terminator: 0
        eos-error: false
        doc: The keyword in that language, in UTF-8.
      - id: text
        size-eos: true
        doc: UTF-8 text, as a zlib stream if the flag says so.
enums:
  color_type:
    0: grey
    2: rgb
    3: indexed
    4: grey_alpha
    6: rgba
