#include "base/zip.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>
#include <zlib.h>

/* Sizes and offsets of the three records, from PKWARE's APPNOTE. */
enum {
    END_BYTES = 22,
    END_ENTRY_COUNT = 10,
    END_DIRECTORY = 16,
    LONGEST_COMMENT = 0xFFFF,

    ENTRY_BYTES = 46,
    ENTRY_METHOD = 10,
    ENTRY_CRC = 16,
    ENTRY_PACKED_SIZE = 20,
    ENTRY_SIZE = 24,
    ENTRY_TAIL_LENGTHS = 28, /* of the name, the extra field and the comment */
    ENTRY_MEMBER = 42,

    MEMBER_BYTES = 30,
    MEMBER_TAIL_LENGTHS = 26,
};

static uint32_t two_bytes(const uint8_t *at)
{
    return (uint32_t)at[1] << 8 | at[0];
}

static uint32_t four_bytes(const uint8_t *at)
{
    return two_bytes(at + 2) << 16 | two_bytes(at);
}

static bool read_at(FILE *file, off_t offset, uint8_t *bytes, size_t size)
{
    return fseeko(file, offset, SEEK_SET) == 0 && fread(bytes, 1, size, file) == size;
}

static bool find_end(FILE *file, uint8_t end[END_BYTES])
{
    off_t size = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : 0;
    if (size < END_BYTES)
        return false;
    size_t length = size < END_BYTES + LONGEST_COMMENT ? (size_t)size : END_BYTES + LONGEST_COMMENT;
    uint8_t *tail = must_alloc(length, 1);
    bool found = false;
    size_t at = read_at(file, size - (off_t)length, tail, length) ? length - END_BYTES + 1 : 0;
    while (!found && at > 0)
        found = memcmp(tail + --at, "PK\5\6", 4) == 0;
    memcpy(end, tail + at, END_BYTES);
    free(tail);
    return found;
}

static bool unpack(uint32_t method, uint8_t *packed, uint32_t packed_size, uint8_t *bytes,
                   uint32_t size)
{
    if (method == 0 && packed_size == size) {
        memcpy(bytes, packed, size);
        return true;
    }
    z_stream stream = {.avail_in = packed_size, .avail_out = size};
    stream.next_in = packed;
    stream.next_out = bytes;
    if (method != Z_DEFLATED || inflateInit2(&stream, -MAX_WBITS) != Z_OK)
        return false;
    bool whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.avail_out == 0;
    inflateEnd(&stream);
    return whole;
}

static bool read_member(FILE *file, const uint8_t *entry, const struct zip_reader *reader)
{
    uint32_t size = four_bytes(entry + ENTRY_SIZE);
    uint32_t packed_size = four_bytes(entry + ENTRY_PACKED_SIZE);
    uint32_t crc = four_bytes(entry + ENTRY_CRC);
    if (size > ZIP_MAX_MEMBER_BYTES || !reader->wants(reader->context, size, crc))
        return true;
    uint8_t header[MEMBER_BYTES];
    off_t start = four_bytes(entry + ENTRY_MEMBER);
    if (packed_size > 2 * ZIP_MAX_MEMBER_BYTES || !read_at(file, start, header, MEMBER_BYTES))
        return false;
    start += MEMBER_BYTES + two_bytes(header + MEMBER_TAIL_LENGTHS) +
             two_bytes(header + MEMBER_TAIL_LENGTHS + 2);
    uint8_t *packed = must_alloc(packed_size, 1);
    uint8_t *bytes = must_alloc(size, 1);
    bool sound = read_at(file, start, packed, packed_size) &&
                 unpack(two_bytes(entry + ENTRY_METHOD), packed, packed_size, bytes, size) &&
                 crc32(0, bytes, size) == crc;
    if (sound)
        reader->take(reader->context, bytes, size, crc);
    free(bytes);
    free(packed);
    return sound;
}

static bool read_directory(FILE *file, const struct zip_reader *reader)
{
    uint8_t end[END_BYTES];
    if (!find_end(file, end))
        return false;
    bool sound = true;
    off_t at = four_bytes(end + END_DIRECTORY);
    for (uint32_t left = two_bytes(end + END_ENTRY_COUNT); left > 0; left--) {
        uint8_t entry[ENTRY_BYTES];
        if (!read_at(file, at, entry, ENTRY_BYTES) || memcmp(entry, "PK\1\2", 4) != 0)
            return false;
        sound &= read_member(file, entry, reader);
        at += ENTRY_BYTES;
        for (size_t i = 0; i < 3; i++)
            at += two_bytes(entry + ENTRY_TAIL_LENGTHS + 2 * i);
    }
    return sound;
}

bool zip_read(const char *path, const struct zip_reader *reader)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    bool sound = read_directory(file, reader);
    fclose(file);
    return sound;
}
