/* wavinfo FILE: prints the length of a WAV. It has a mistake on purpose, for the guide in docs/own-format.md to find. */
#include <stdio.h>
#include <string.h>

static unsigned char file[1 << 20];

static size_t number_at(size_t at, int width) {
  size_t value = 0;
  while (width--) value = value << 8 | file[at + width];
  return value;
}

int main(int argc, char **argv) {
  FILE *in = argc > 1 ? fopen(argv[1], "rb") : NULL;
  size_t size = in ? fread(file, 1, sizeof file, in) : 0;
  if (size < 12 || memcmp(file, "RIFF", 4) || memcmp(file + 8, "WAVE", 4)) return fputs("not a WAV\n", stderr), 1;
  size_t end = 8 + number_at(4, 4), len_frame = 1;
  if (end > size) return fputs("the file is cut\n", stderr), 1;
  for (size_t at = 12; at + 8 <= end;) {
    size_t length = number_at(at + 4, 4);
    if (length > end - at - 8) return fputs("a chunk is too long\n", stderr), 1;
    if (!memcmp(file + at, "fmt ", 4) && length >= 16) len_frame = number_at(at + 20, 2);
    if (!memcmp(file + at, "data", 4)) printf("%zu frames\n", length / len_frame);
    at += 8 + length + length % 2;
  }
  return 0;
}
