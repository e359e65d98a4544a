meta:
  id: alicesoft_ald
  title: AliceSoft ALD archive volume
  application: AliceSoft System 3.5 to System 3.9
  file-extension: ald
  license: MIT
  ks-version: '0.11'
  endian: le
  bit-endian: le
doc: |
  One volume of an AliceSoft archive, named <game><type><volume>.ALD. It is made
  of 256-byte sectors: a table of pointers, a table of links, the entries, and
  then a 16-byte footer. Entries are not compressed, and nothing has a checksum.

  Download editions add a key to the first three bytes, which must be taken off
  before this spec can follow them.
doc-ref: https://github.com/kichikuou/xsys35c
seq:
  - id: pointer_table
    type: pointer_table(num_pointers)
    size: first_pointers.link_sector * 256
    doc: Where the link table, each entry and the footer start.
  - id: link_table
    type: link_table(len_link_table / 3)
    size: len_link_table
    doc: Where each file number of the whole archive is kept.
  - id: entries
    type: entry
    size: (pointer_table.sectors[_index + 1] - pointer_table.sectors[_index]) * 256
    repeat: expr
    repeat-expr: num_pointers - 1
    doc: The files of this volume.
  - id: footer
    type: footer
    if: not _io.eof
    doc: Some archivers leave it out, and no engine reads it.
instances:
  first_pointers:
    pos: 0
    type: pointer_scan
    doc: The pointer table, read before its size is known.
  num_pointers:
    value: 'first_pointers.sectors.size - (first_pointers.sectors.last == 0 ? 1 : 0)'
    doc: Pointers after the first, which is one more than there are entries.
  len_link_table:
    value: (first_pointers.sectors.first - first_pointers.link_sector) * 256
    doc: The link table reaches to the first entry.
types:
  pointer_scan:
    doc: Pointers up to the first 0 or the end of the table.
    seq:
      - id: link_sector
        type: b24
      - id: sectors
        type: b24
        repeat: until
        repeat-until: _ == 0 or _io.pos + 3 > link_sector * 256
  pointer_table:
    doc: Where the link table, each entry and the footer start.
    params:
      - id: num_sectors
        type: u4
    seq:
      - id: link_sector
        type: b24
        doc: Sector of the link table. It is also the size of this table.
      - id: sectors
        type: b24
        repeat: expr
        repeat-expr: num_sectors
        doc: Sector of each entry, rising. The last one is the footer's.
  link_table:
    doc: Where each file number of the whole archive is kept.
    params:
      - id: num_links
        type: u4
    seq:
      - id: links
        type: link
        repeat: expr
        repeat-expr: num_links
        doc: One link for each file number, from 1. Every volume has a copy.
  link:
    doc: The place of one file number.
    seq:
      - id: volume
        type: u1
        doc: 1 is volume A. 0 means that the number is unused.
      - id: position
        type: u2
        doc: Which entry of that volume, from 1.
  entry:
    doc: One file. Zeros fill its last sector.
    seq:
      - id: len_header
        type: u4
        doc: Header size, with the name.
      - id: len_data
        type: u4
        doc: Size of the file. It may be 0.
      - id: timestamp
        type: filetime
        doc: When the file was last changed.
      - id: name
        size: 'len_header > 16 ? len_header - 16 : 0'
        doc: Zero-terminated file name. It is CP932 as a rule, but nothing says so.
      - id: data
        size: len_data
        doc: The file as it is, of any type.
  filetime:
    doc: Windows FILETIME, in units of 100 ns since 1601 (UTC).
    seq:
      - id: low
        type: u4
        doc: Low 32 bits of the 100 ns units since 1601.
      - id: high
        type: u4
        doc: High 32 bits of the 100 ns units since 1601.
  footer:
    doc: Ends the volume. No engine reads it.
    seq:
      - id: magic
        type: u4
        enum: footer_magic
        doc: Signature, 4E 4C 01 00 or 20 20 01 00.
      - id: len_footer
        type: u4
        doc: Footer size, 16.
      - id: volume
        type: u1
        doc: 1 is volume A. ALDExplorer writes 1 in every volume.
      - id: num_entries
        type: u2
        doc: Entries in this volume.
      - id: reserved
        size: 5
        doc: Unused, 0.
enums:
  footer_magic:
    0x14c4e: usual
    0x12020: blank
