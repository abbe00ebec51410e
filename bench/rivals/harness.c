// libpng, zstd and RVL, from memory to memory. harness.ts builds it and describes the arguments and the report.

#include <png.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <zstd.h>

typedef struct {
  size_t width, height, sample_bytes;
  uint8_t *samples;
} Frame;

typedef struct {
  uint8_t *bytes;
  size_t length, capacity;
} Stream;

typedef struct {
  const char *name;
  void (*encode)(const Frame *, Stream *, int level);
  void (*decode)(const Stream *, Frame *);
} Codec;

static void require(int holds, const char *failure) {
  if (holds) return;
  fprintf(stderr, "%s\n", failure);
  exit(1);
}

static void *allocate(size_t count, size_t size) {
  void *block = calloc(count, size);
  require(block != NULL, "Out of memory");
  return block;
}

static size_t row_bytes(const Frame *frame) { return frame->width * frame->sample_bytes; }
static size_t frame_bytes(const Frame *frame) { return frame->height * row_bytes(frame); }

// PNG. With no handler set, libpng prints an error and aborts.

static void append_bytes(png_structp png, png_bytep bytes, size_t length) {
  Stream *stream = png_get_io_ptr(png);
  require(stream->length + length <= stream->capacity, "The PNG is too long");
  memcpy(stream->bytes + stream->length, bytes, length);
  stream->length += length;
}

static void take_bytes(png_structp png, png_bytep bytes, size_t length) {
  const uint8_t **next = png_get_io_ptr(png);
  memcpy(bytes, *next, length);
  *next += length;
}

static void encode_png(const Frame *frame, Stream *stream, int level) {
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
  png_infop info = png_create_info_struct(png);
  stream->length = 0;
  png_set_write_fn(png, stream, append_bytes, NULL);
  png_set_compression_level(png, level);
  png_set_IHDR(png, info, frame->width, frame->height, 8 * frame->sample_bytes, PNG_COLOR_TYPE_GRAY,
               PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_write_info(png, info);
  png_set_swap(png);
  for (size_t y = 0; y < frame->height; y++) png_write_row(png, frame->samples + y * row_bytes(frame));
  png_write_end(png, NULL);
  png_destroy_write_struct(&png, &info);
}

static void decode_png(const Stream *stream, Frame *frame) {
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
  png_infop info = png_create_info_struct(png);
  const uint8_t *next = stream->bytes;
  png_set_read_fn(png, &next, take_bytes);
  png_read_info(png, info);
  png_set_swap(png);
  for (size_t y = 0; y < frame->height; y++) png_read_row(png, frame->samples + y * row_bytes(frame), NULL);
  png_destroy_read_struct(&png, &info, NULL);
}

// zstd, with its contexts kept from frame to frame, as a recorder would keep them.

static void encode_zstd(const Frame *frame, Stream *stream, int level) {
  static ZSTD_CCtx *context;
  if (!context) context = ZSTD_createCCtx();
  stream->length = ZSTD_compressCCtx(context, stream->bytes, stream->capacity, frame->samples, frame_bytes(frame), level);
  require(!ZSTD_isError(stream->length), "zstd could not encode");
}

static void decode_zstd(const Stream *stream, Frame *frame) {
  static ZSTD_DCtx *context;
  if (!context) context = ZSTD_createDCtx();
  size_t length = ZSTD_decompressDCtx(context, frame->samples, frame_bytes(frame), stream->bytes, stream->length);
  require(length == frame_bytes(frame), "zstd could not decode");
}

// RVL (Wilson 2017): runs of holes and of measurements, and the measurements' differences. Each number is written three
// bits to a nibble, whose fourth bit says that more follow. Nibbles fill 32-bit words from the top.

typedef struct {
  uint32_t *next, word;
  /** The bits of `word` that are still to be written or read. */
  int left;
} Nibbles;

static inline void write_number(Nibbles *out, uint32_t number) {
  do {
    out->left -= 4;
    out->word |= (number > 7 ? 8 | (number & 7) : number) << out->left;
    if (out->left == 0) {
      *out->next++ = out->word;
      out->word = 0;
      out->left = 32;
    }
  } while (number >>= 3);
}

static inline uint32_t read_number(Nibbles *in) {
  uint32_t number = 0;
  for (int shift = 0;; shift += 3) {
    if (in->left == 0) {
      in->word = *in->next++;
      in->left = 32;
    }
    in->left -= 4;
    uint32_t nibble = in->word >> in->left;
    number |= (nibble & 7) << shift;
    if (!(nibble & 8)) return number;
  }
}

static void encode_rvl(const Frame *frame, Stream *stream, int level) {
  (void)level;
  require(frame->sample_bytes == 2, "RVL takes 16-bit samples");
  const uint16_t *at = (const uint16_t *)frame->samples, *end = at + frame->width * frame->height;
  Nibbles out = {(uint32_t *)stream->bytes, 0, 32};
  for (int previous = 0; at < end;) {
    const uint16_t *holes = at;
    while (at < end && *at == 0) at++;
    write_number(&out, at - holes);
    const uint16_t *stop = at;
    while (stop < end && *stop != 0) stop++;
    write_number(&out, stop - at);
    for (; at < stop; previous = *at++) {
      int difference = *at - previous;
      write_number(&out, ((uint32_t)difference << 1) ^ (difference >> 31));
    }
  }
  if (out.left < 32) *out.next++ = out.word;
  stream->length = (uint8_t *)out.next - stream->bytes;
}

static void decode_rvl(const Stream *stream, Frame *frame) {
  uint16_t *at = (uint16_t *)frame->samples, *end = at + frame->width * frame->height;
  Nibbles in = {(uint32_t *)stream->bytes, 0, 0};
  for (uint16_t previous = 0; at < end;) {
    for (uint32_t holes = read_number(&in); holes > 0; holes--) *at++ = 0;
    for (uint32_t measured = read_number(&in); measured > 0; measured--) {
      uint32_t zigzag = read_number(&in);
      *at++ = previous += (zigzag >> 1) ^ -(zigzag & 1);
    }
  }
}

static const Codec CODECS[] = {
    {"png", encode_png, decode_png},
    {"zstd", encode_zstd, decode_zstd},
    {"rvl", encode_rvl, decode_rvl},
};

static const Codec *codec_named(const char *name) {
  for (size_t i = 0; i < sizeof CODECS / sizeof *CODECS; i++)
    if (strcmp(CODECS[i].name, name) == 0) return &CODECS[i];
  return NULL;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

int main(int count, char **words) {
  require(count == 10, "usage: harness codec setting type width height frames rounds from to");
  const Codec *codec = codec_named(words[1]);
  require(codec != NULL, "No such codec");
  int level = atoi(words[2]), frames = atoi(words[6]), rounds = atoi(words[7]);
  Frame frame = {atol(words[4]), atol(words[5]), atol(words[3] + 1) / 8, NULL}, copy = frame;
  size_t size = frame_bytes(&frame);
  frame.samples = allocate(size, 1);
  copy.samples = allocate(size, 1);
  // RVL's worst case is six nibbles a sample.
  Stream stream = {allocate(2 * size + 4096, 1), 0, 2 * size + 4096};
  FILE *from = fopen(words[8], "rb"), *to = fopen(words[9], "wb");
  require(from && to, "A file could not be opened");

  for (int round = 0; round < rounds; round++) {
    size_t bytes = 0;
    double encoding = 0, decoding = 0;
    rewind(from);
    for (int i = 0; i < frames; i++) {
      require(fread(frame.samples, size, 1, from) == 1, "The input is too short");
      double start = milliseconds();
      codec->encode(&frame, &stream, level);
      double encoded = milliseconds();
      codec->decode(&stream, &copy);
      decoding += milliseconds() - encoded;
      encoding += encoded - start;
      bytes += stream.length;
      if (round == 0) require(fwrite(copy.samples, size, 1, to) == 1, "The copy could not be written");
    }
    printf("%zu %f %f\n", bytes, encoding, decoding);
  }
  return fclose(to) != 0;
}
