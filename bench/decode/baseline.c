/*
 * Plain decoders for the benchmark: bounds-checked, with memset and memcpy for runs, and no reports.
 * Usage: baseline FILE SECONDS PIXELS_OUT. Prints the CPU seconds of one decoding, allocation included.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
  uint8_t *pixels;
  size_t size;
  uint8_t palette[1024];
} Picture;

static uint32_t le16(const uint8_t *p) { return p[0] | p[1] << 8; }
static uint32_t le32(const uint8_t *p) { return le16(p) | le16(p + 2) << 16; }
static uint32_t be16(const uint8_t *p) { return p[0] << 8 | p[1]; }

static void require(int condition) {
  if (condition) return;
  fputs("bad input\n", stderr);
  exit(1);
}

static void decode_pkm(const uint8_t *file, const uint8_t *end, Picture *picture) {
  size_t total = picture->size = (size_t)le16(file + 6) * le16(file + 8), made = 0;
  uint8_t *out = picture->pixels = malloc(total), byte_marker = file[4], word_marker = file[5];
  for (int i = 0; i < 768; i++) picture->palette[i + i / 3] = file[10 + i] << 2 | file[10 + i] >> 4;
  for (const uint8_t *in = file + 780 + le16(file + 778); made < total;) {
    require(in < end);
    uint8_t byte = *in++;
    if (byte != byte_marker && byte != word_marker) {
      out[made++] = byte;
      continue;
    }
    int length = byte == byte_marker ? 2 : 3;
    require(in + length <= end);
    size_t count = length == 2 ? in[1] : be16(in + 1);
    require(made + count <= total);
    memset(out + made, in[0], count);
    made += count;
    in += length;
  }
}

static void unpack_pms8(const uint8_t *in, const uint8_t *end, uint8_t *out, int width, int height) {
  for (int y = 0; y < height; y++, out += width) {
    for (int x = 0, count; x < width; x += count) {
      require(in < end);
      int opcode = *in++;
      count = 1;
      if (opcode < 0xf8) {
        out[x] = opcode;
      } else if (opcode >= 0xfe) {
        int rows = 0x100 - opcode;
        require(in < end && y >= rows && x + (count = *in++ + 3) <= width);
        memcpy(out + x, out + x - rows * width, count);
      } else if (opcode == 0xfd) {
        require(in + 2 <= end && x + (count = *in++ + 4) <= width);
        memset(out + x, *in++, count);
      } else if (opcode == 0xfc) {
        require(in + 3 <= end && x + (count = (*in++ + 3) * 2) <= width);
        for (int i = 0; i < count; i += 2) out[x + i] = in[0], out[x + i + 1] = in[1];
        in += 2;
      } else {
        require(in < end);
        out[x] = *in++;
      }
    }
  }
}

static void unpack_pms16(const uint8_t *in, const uint8_t *end, uint16_t *out, int width, int height) {
  for (int y = 0; y < height; y++, out += width) {
    for (int x = 0, count; x < width; x += count) {
      require(in < end);
      int opcode = *in++;
      count = 1;
      if (opcode < 0xf8) {
        require(in < end);
        out[x] = opcode | *in++ << 8;
      } else if (opcode >= 0xfe) {
        int rows = 0x100 - opcode;
        require(in < end && y >= rows && x + (count = *in++ + 2) <= width);
        memcpy(out + x, out + x - rows * width, count * 2);
      } else if (opcode == 0xfd) {
        require(in + 3 <= end && x + (count = *in++ + 3) <= width);
        uint16_t value = le16(in);
        for (int i = 0; i < count; i++) out[x + i] = value;
        in += 2;
      } else if (opcode == 0xfc) {
        require(in + 5 <= end && x + (count = (*in++ + 2) * 2) <= width);
        uint16_t even = le16(in), odd = le16(in + 2);
        for (int i = 0; i < count; i += 2) out[x + i] = even, out[x + i + 1] = odd;
        in += 4;
      } else if (opcode >= 0xfa) {
        int source = x - width + (opcode == 0xfa ? 1 : -1);
        require(y * width + source >= 0);
        out[x] = out[source];
      } else if (opcode == 0xf9) {
        require(in + 2 <= end && x + (count = *in++ + 1) <= width && in + 1 + count <= end);
        int top = (*in & 0xe0) << 8 | (*in & 0x18) << 6 | (*in & 0x07) << 2;
        in++;
        for (int i = 0; i < count; i++, in++) out[x + i] = top | (*in & 0xc0) << 5 | (*in & 0x3c) << 3 | (*in & 3);
      } else {
        require(in + 2 <= end);
        out[x] = le16(in);
        in += 2;
      }
    }
  }
}

/* The alpha plane, if any, follows the colours in the output. */
static void decode_pms(const uint8_t *file, const uint8_t *end, Picture *picture) {
  int width = le32(file + 24), height = le32(file + 28), is_wide = file[6] == 16;
  size_t total = (size_t)width * height, second = le32(file + 36);
  picture->pixels = malloc(picture->size = total * (is_wide ? 2 + (second != 0) : 1));
  if (is_wide) {
    unpack_pms16(file + le32(file + 32), end, (uint16_t *)picture->pixels, width, height);
    if (second) unpack_pms8(file + second, end, picture->pixels + 2 * total, width, height);
  } else {
    for (int i = 0; i < 768; i++) picture->palette[i + i / 3] = file[second + i];
    unpack_pms8(file + le32(file + 32), end, picture->pixels, width, height);
  }
}

/* The textbook dictionary: each string is an earlier one and a byte, written out from its end. */
static void expand_lzw(const uint8_t *in, const uint8_t *end, uint8_t *out, size_t total) {
  static uint16_t prefix[65536], length[65536];
  static uint8_t last[65536], first[65536];
  int widest = in[1], count = in[2] ? in[2] : 256, read = 0, previous = 0, held = 0, width = 1;
  uint32_t bits = 0;
  for (int i = 0; i < count; i++) first[i] = last[i] = in[3 + i], length[i] = 1;
  in += 3 + count;
  for (size_t made = 0; made < total; read++) {
    if ((count + 2 + read) >> widest) read = 0, width = 1;
    while ((count + 2 + read) >> width) width++;
    for (; held < width; held += 8) require(in < end), bits |= *in++ << held;
    int code = bits & ((1 << width) - 1), fresh = count + read;
    bits >>= width;
    held -= width;
    require(code <= fresh && code != count);
    if (read > 0) {
      prefix[fresh] = previous;
      length[fresh] = length[previous] + 1;
      first[fresh] = first[previous];
      last[fresh] = first[code];
    }
    require(made + length[code] <= total);
    for (int i = length[code], link = code; i-- > 0; link = prefix[link]) out[made + i] = last[link];
    made += length[previous = code];
  }
}

static void decode_garmin(const uint8_t *file, const uint8_t *end, Picture *picture) {
  size_t width = be16(file + 8), height = be16(file + 10), stride = be16(file + 16), map = be16(file + 19) * 4;
  int depth = file[18];
  require(be16(file + 14) & 8 && depth <= 8);
  uint8_t *body = malloc(map + stride * height), *out = picture->pixels = malloc(picture->size = width * height);
  expand_lzw(file + 21, end, body, map + stride * height);
  for (const uint8_t *row = body + map; height-- > 0; row += stride, out += width) {
    if (depth == 8) memcpy(out, row, width);
    else for (size_t x = 0; x < width; x++) out[x] = row[x * depth >> 3] >> (x * depth & 7) & ((1 << depth) - 1);
  }
  free(body);
}

int main(int argc, char **argv) {
  static uint8_t file[64 << 20];
  static Picture picture;
  FILE *input = argc == 4 ? fopen(argv[1], "rb") : NULL;
  require(input != NULL);
  const uint8_t *end = file + fread(file, 1, sizeof file, input);
  void (*decode)(const uint8_t *, const uint8_t *, Picture *) =
      file[0] == 0x0c ? decode_garmin : file[1] == 'K' ? decode_pkm : decode_pms;

  long calls = 0;
  clock_t start = clock();
  while (clock() - start < atof(argv[2]) * CLOCKS_PER_SEC) {
    for (int i = 0; i < 4; i++, calls++) free(picture.pixels), decode(file, end, &picture);
  }
  printf("%.9f\n", (double)(clock() - start) / CLOCKS_PER_SEC / calls);

  FILE *output = fopen(argv[3], "wb");
  require(output != NULL && fwrite(picture.pixels, 1, picture.size, output) == picture.size);
  return fclose(output);
}
