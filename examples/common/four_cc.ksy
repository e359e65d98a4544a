meta:
  id: four_cc
  title: Four-character code
  license: MIT
doc: Names a chunk.
seq:
  - id: text
    type: str
    size: 4
    encoding: ASCII
    doc: Four characters, padded with spaces.
