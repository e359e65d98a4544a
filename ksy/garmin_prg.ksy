meta:
  id: garmin_prg
  title: Garmin Connect IQ program
  application: Garmin Connect IQ
  file-extension: prg
  license: MIT
  ks-version: '0.11'
  endian: be
doc: |
  A compiled Monkey C app for one model of watch: tagged sections, one of which
  holds the strings, pictures and fonts. Only the way to those resources and to
  their names is described; code and data stay opaque.

  Garmin publishes no description. Nothing is asserted, so that a damaged file
  can still be read. Commodore, Atari ST and dBASE programs share the extension
  and are unrelated.
seq:
  - id: sections
    type: section
    repeat: until
    repeat-until: _.is_end
    doc: The head, then the others in any order, then eight zero bytes.
types:
  section:
    doc: A tagged section. It may be empty, and new compilers bring new tags.
    seq:
      - id: tag
        type: u4
        enum: section_tag
        doc: What the section holds.
      - id: len_body
        type: u4
        doc: Bytes in the section's body.
      - id: body
        size: len_body
        type: body
        doc: The section's content.
    instances:
      is_end:
        value: tag == section_tag::end and len_body == 0
        -kt-type: boolean
        -kt-follow: false
  body:
    doc: Views of a section's content. Its tag says which one applies.
    instances:
      head:
        pos: 0
        type: head
        if: _parent.tag == section_tag::head or _parent.tag == section_tag::head_versioned
        -kt-follow: false
      table:
        pos: 0
        type: table
        if: >-
          _io.size > 0 and (_parent.tag == section_tag::resources
          or _parent.tag == section_tag::background_resources
          or _parent.tag == section_tag::glance_resources
          or _parent.tag == section_tag::symbols)
        -kt-follow: false
        doc: The categories of resources, or the symbols.
  head:
    seq:
      - id: version
        type: u1
        doc: Version of the head.
      - id: api_major
        type: u1
        doc: Connect IQ API that the app was compiled for, major number.
      - id: api_minor
        type: u1
        doc: API minor number.
      - id: api_patch
        type: u1
        doc: API patch number.
      - id: rest
        size-eos: true
        doc: Fields that later compilers add. None of them concerns pictures.
  table:
    doc: |
      Ids and where they lead. A table of categories leads to tables of
      resources, with a table of languages in between for strings. The symbol
      table leads to string resources. Entries are not in file order, and
      several may lead to one place.
    seq:
      - id: num_entries
        type: u2
        doc: Entries in the table.
      - id: entries
        type: table_entry
        repeat: expr
        repeat-expr: num_entries
        doc: An id and an offset each.
  table_entry:
    seq:
      - id: id
        type: u4
        enum: category
        doc: A category, or the symbol of a language or a resource.
      - id: ofs_target
        type: u4
        doc: |
          Counted from the body of the resource section; in the symbol table,
          from the body of the symbol section.
  resource:
    doc: |
      What a table of resources leads to. It states no length, and may be
      hollow: a type with the next resource straight after it.
    seq:
      - id: type
        type: u1
        enum: resource_type
        doc: What follows.
    instances:
      string:
        pos: _io.pos
        type: string
        if: type == resource_type::string
        -kt-follow: false
        doc: |
          A picture is followed by a garmin_bitmap or a packed_image instead.
          Fonts, JSON and animations are not described.
  string:
    seq:
      - id: len_text
        type: u2
        doc: Bytes of text.
      - id: text
        size: len_text
        doc: UTF-8. Kept as bytes, so that a faulty character does not end the parse.
      - id: terminator
        type: u1
        doc: Always 0.
  packed_image:
    doc: A picture kept as a PNG file. Unlike all else, its fields are little-endian.
    meta:
      endian: le
    seq:
      - id: magic
        size: 4
        doc: Signature, 1C 00 00 1C.
      - id: len_header
        type: u2
        doc: Always 16, which is the number of bytes from here to the file.
      - id: width
        type: u2
        doc: Width in pixels.
      - id: height
        type: u2
        doc: Height in pixels.
      - id: unknown
        size: 8
        doc: Meaning unknown.
      - id: len_file
        type: u4
        doc: Bytes in the file.
      - id: file
        size: len_file
        doc: A whole PNG file.
enums:
  section_tag:
    0x00000000: end
    0x0000001d: store_id
    0x00005161: store_signature
    0x0ece7105: exceptions
    0x5717b015: symbols
    0x5e771465: settings
    0x6000db01: permissions
    0x6060c0de: entry_points
    0xbaada555: unknown_baada555
    0xc0de10ad: extended_code
    0xc0de7ab1: line_numbers
    0xc0debabe: code
    0xc1a557b1: imports
    0xd0000d1e: unknown_d0000d1e
    0xd000d000: head
    0xd000d00d: head_versioned
    0xd00dface: glance_resources
    0xda7ababe: data
    0xdefeca7e: background_resources
    0xe1c0de12: developer_signature
    0xeece7105: extended_exceptions
    0xf00d600d: resources
  category:
    0x8000a2: strings
    0x8000a3: drawables
    0x8000a4: fonts
    0x8005c8: json
  resource_type:
    0: picture
    1: string
    2: font
    3: json
    4: animation
