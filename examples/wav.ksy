meta:
  id: wav
  title: WAV sound
  file-extension: wav
  license: MIT
  endian: le
  imports:
    - common/four_cc
doc: Sound samples in a RIFF container.
seq:
  - id: magic
    contents: RIFF
    doc: Signature, "RIFF".
  - id: len_body
    type: u4
    doc: Bytes after this field.
  - id: body
    size: len_body
    type: body
types:
  body:
    seq:
      - id: form
        contents: WAVE
        doc: The kind of RIFF file.
      - id: chunks
        type: chunk
        repeat: eos
        doc: Chunks in any order.
  chunk:
    seq:
      - id: id
        type: four_cc
      - id: len_data
        type: u4
        doc: Bytes of data. The pad byte is not counted.
      - id: data
        size: len_data
        type:
          switch-on: id.text
          cases:
            '"fmt "': format
            '"ds64"': large_sizes
        doc: The chunk's content.
      - id: pad
        size: 1
        if: len_data % 2 == 1
        doc: Keeps chunks on even offsets.
  format:
    seq:
      - id: encoding
        type: u2
        enum: encoding
        doc: How samples are stored.
      - id: num_channels
        type: u2
        valid:
          min: 1
        doc: 1 is mono, 2 stereo.
      - id: sample_rate
        type: u4
        doc: Frames a second.
      - id: byte_rate
        type: u4
        doc: Bytes a second.
      - id: len_frame
        type: u2
        doc: Bytes for all channels.
      - id: bits_per_sample
        type: u2
        doc: Bits for one channel.
  large_sizes:
    doc: The 64-bit sizes of a file that may grow past 4 GiB.
    seq:
      - id: len_riff
        type: u8
      - id: len_samples
        type: u8
      - id: num_frames
        type: u8
enums:
  encoding:
    0x0001: pcm
    0x0003: ieee_float
    0xfffe: extensible
