/* pkm2png [IN [OUT]]: a small PKM decoder to try kt-fuzz --exec on. It is correct, unless FAULT names one to plant. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HEADER = 780, PALETTE = 10, MOST_PIXELS = 1 << 22 };
static uint8_t file[1 << 22];
static size_t size;

static int planted(const char *fault) {
  return getenv("FAULT") && strcmp(getenv("FAULT"), fault) == 0;
}

static void refuse(const char *reason, size_t at) {
  fprintf(stderr, "pkm2png: %s at byte %zu\n", reason, at);
  exit(1);
}

static size_t word_at(size_t at) { return file[at] | file[at + 1] << 8; }

static size_t skip_fields(void) {
  size_t at = HEADER, end = HEADER + word_at(HEADER - 2);
  if (end > size) refuse("the header is cut", size);
  for (; at < end; at += 2 + file[at + 1]) {
    if (at + 2 > end || at + 2 + file[at + 1] > end) refuse("a field is too long", at);
    if ((file[at] == 1 && file[at + 1] != 4) || (file[at] == 2 && file[at + 1] != 1)) refuse("wrong field size", at);
  }
  return end;
}

static void put_run(uint8_t *to, uint8_t index, size_t count) {
  while (count--) *to++ = index;
}

static void unpack(size_t at, uint8_t *pixels, size_t total) {
  for (size_t made = 0; made < total;) {
    size_t length = file[at] == file[4] ? 3 : file[at] == file[5] ? 4 : 1;
    while (at + length > size && planted("hang")) continue;
    if (at + length > size && planted("accepts")) return;
    if (at + length > size) refuse("the pixels are cut", size);
    size_t count = length == 1 ? 1 : length == 3 ? file[at + 2] : (size_t)(file[at + 2] << 8 | file[at + 3]);
    if (count > total - made && !planted("sanitizer")) refuse("a run is too long", at);
    put_run(pixels + made, file[at + (length > 1)], planted("pixels") ? (uint8_t)count : count);
    made += count;
    at += length;
  }
  if (at < size && planted("rejects")) refuse("bytes after the picture", at);
}

static uint8_t *put_be32(uint8_t *to, uint32_t value) {
  for (int shift = 24; shift >= 0; shift -= 8) *to++ = value >> shift;
  return to;
}

static void write_chunk(FILE *out, const char *type, const uint8_t *data, size_t length) {
  uint8_t number[4];
  uint32_t crc = ~0u;
  for (size_t at = 0; at < 4 + length; at++) {
    crc ^= at < 4 ? (uint8_t)type[at] : data[at - 4];
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
  }
  fwrite(put_be32(number, length) - 4, 1, 4, out);
  fwrite(type, 1, 4, out);
  fwrite(data, 1, length, out);
  fwrite(put_be32(number, ~crc) - 4, 1, 4, out);
}

/* Every byte is a stored deflate block of its own: wasteful, but short to write. */
static void write_rows(FILE *out, const uint8_t *pixels, size_t width, size_t height) {
  size_t count = (width + 1) * height;
  uint8_t *data = malloc(6 * count + 6), *end = data;
  uint32_t low = 1, high = 0;
  *end++ = 0x78, *end++ = 1;
  for (size_t at = 0; at < count; at++, end += 6) {
    uint8_t byte = at % (width + 1) ? *pixels++ : 0;
    memcpy(end, (uint8_t[]){at + 1 == count, 1, 0, 0xfe, 0xff, byte}, 6);
    low = (low + byte) % 65521, high = (high + low) % 65521;
  }
  write_chunk(out, "IDAT", data, put_be32(end, high << 16 | low) - data);
}

static void write_png(FILE *out, const uint8_t *pixels, size_t width, size_t height) {
  uint8_t header[13] = {[8] = 8, [9] = 3}, palette[768];
  put_be32(put_be32(header, width), height);
  for (int at = 0; at < 768; at++)
    palette[at] = file[PALETTE + at] << 2 | (planted("rounding") ? 0 : file[PALETTE + at] >> 4);
  fwrite("\x89PNG\r\n\x1a\n", 1, 8, out);
  write_chunk(out, "IHDR", header, 13);
  write_chunk(out, "PLTE", palette, 768);
  write_rows(out, pixels, width, height);
  write_chunk(out, "IEND", header, 0);
}

int main(int argc, char **argv) {
  FILE *in = argc > 1 ? fopen(argv[1], "rb") : stdin;
  if (!in) refuse("cannot open the file", 0);
  size = fread(file, 1, sizeof file - 4, in);
  if (size < HEADER || memcmp(file, "PKM", 4)) refuse("no PKM header", 0);
  size_t width = word_at(6), height = word_at(8), total = width * height;
  if (total > MOST_PIXELS || (total == 0 && !planted("crash"))) refuse("bad size", 6);
  for (size_t at = PALETTE; at < PALETTE + 768; at++)
    if (file[at] > 63) refuse("bad colour", at);
  uint8_t *pixels = total ? calloc(total, 1) : NULL;
  pixels[0] = 0;
  unpack(skip_fields(), pixels, total);
  if (argc > 2) write_png(fopen(argv[2], "wb"), pixels, width, height);
  return 0;
}
