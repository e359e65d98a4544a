meta:
  id: alicesoft_pms_system2
  title: AliceSoft PMS picture with the System 2 header (VSP256)
  application: AliceSoft System 2 and System 3
  file-extension: pms
  license: MIT
  ks-version: '0.11'
  endian: le
doc: |
  The 256-colour pictures of AliceSoft's older engines. The pixels are packed as
  in alicesoft_pms.ksy, but the header has no signature and the parts lie at
  fixed places. A file is recognised by a rectangle that fits a 640x480 screen,
  20 zero bytes, and a stream that decodes.
doc-ref: https://github.com/kichikuou/xsys35c
seq:
  - id: header
    type: header
    doc: Position and size on the screen.
  - id: palette
    size: 768
    type: palette
    doc: 256 colours, 8 bits a channel. All are opaque.
  - id: pixel_data
    size-eos: true
    doc: |
      Packed rows, from the top. A byte below F8 is a literal pixel; F8 to FF
      are escapes, runs, and copies from earlier rows. No command crosses the
      end of a row.
types:
  header:
    seq:
      - id: left
        type: u2
        doc: First column on the screen.
      - id: top
        type: u2
        doc: First row on the screen.
      - id: right
        type: u2
        doc: Last column, included.
      - id: bottom
        type: u2
        doc: Last row, included.
      - id: flag
        type: u2
        doc: 1 in all known games but one.
      - id: bank_mask
        type: u2
        doc: |
          Palette banks of 16 entries, one a bit. Engines disagree on whether a
          set bit loads or protects its bank.
      - id: reserved
        size: 20
        doc: Unused, 0.
    instances:
      width:
        value: right - left + 1
        doc: Width in pixels.
      height:
        value: bottom - top + 1
        doc: Height in pixels.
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
