#include "base/formats/formats.h"

#include <string.h>
#include <zlib.h>

/* Sizes and offsets of the records, from PKWARE's APPNOTE. */
enum {
    END_BYTES = 22,
    END_ENTRY_COUNT = 10,
    END_DIRECTORY_BYTES = 12,
    END_DIRECTORY = 16,
    LONGEST_COMMENT = 0xFFFF,

    LOCATOR_BYTES = 20,
    LOCATOR_END64 = 8,

    END64_BYTES = 56,
    END64_ENTRY_COUNT = 32,
    END64_DIRECTORY = 48,

    ENTRY_BYTES = 46,
    ENTRY_FLAGS = 8,
    ENTRY_METHOD = 10,
    ENTRY_CRC = 16,
    ENTRY_PACKED_SIZE = 20,
    ENTRY_SIZE = 24,
    ENTRY_NAME_LENGTH = 28,
    ENTRY_EXTRA_LENGTH = 30,
    ENTRY_COMMENT_LENGTH = 32,
    ENTRY_MEMBER = 42,

    EXTRA_HEAD_BYTES = 4, /* a tag and a length */
    EXTRA_ZIP64 = 1,

    MEMBER_BYTES = 30,
    MEMBER_NAME_LENGTH = 26,
    MEMBER_EXTRA_LENGTH = 28,

    FLAG_ENCRYPTED = 1,
    METHOD_STORED = 0,
    PIECE_BYTES = 1 << 15,
};

static uint32_t two_bytes(const uint8_t *at)
{
    return (uint32_t)at[1] << 8 | at[0];
}

static uint32_t four_bytes(const uint8_t *at)
{
    return two_bytes(at + 2) << 16 | two_bytes(at);
}

static uint64_t eight_bytes(const uint8_t *at)
{
    return (uint64_t)four_bytes(at + 4) << 32 | four_bytes(at);
}

static bool read_at(const struct zip *zip, uint64_t offset, void *bytes, size_t size)
{
    const struct zip_source *source = &zip->source;
    if (offset > source->size || size > source->size - offset)
        return false;
    if (source->read)
        return source->read(source->context, offset, bytes, size);
    memcpy(bytes, (const uint8_t *)source->context + offset, size);
    return true;
}

static bool read_record(const struct zip *zip, uint64_t offset, const char *signature,
                        uint8_t *bytes, size_t size)
{
    return read_at(zip, offset, bytes, size) && memcmp(bytes, signature, 4) == 0;
}

static bool find_end(const struct zip *zip, uint64_t *offset)
{
    const uint64_t size = zip->source.size;
    if (size < END_BYTES)
        return false;
    size_t length = size < END_BYTES + LONGEST_COMMENT ? (size_t)size : END_BYTES + LONGEST_COMMENT;
    uint64_t start = size - length;
    uint8_t *tail = must_alloc(length, 1);
    bool found = false;
    size_t at = read_at(zip, start, tail, length) ? length - END_BYTES + 1 : 0;
    while (!found && at > 0)
        found = memcmp(tail + --at, "PK\5\6", 4) == 0;
    free(tail);
    *offset = start + at;
    return found;
}

static bool fail_directory(struct diag *diag)
{
    return diag_fail(diag, "the zip archive is damaged or cut short: its list of files is lost");
}

bool zip_open(struct zip *zip, struct zip_source source, struct diag *diag)
{
    zip->source = source;
    uint64_t at = 0;
    uint8_t end[END_BYTES];
    if (!find_end(zip, &at) || !read_at(zip, at, end, sizeof end))
        return fail_directory(diag);
    zip->next_entry = four_bytes(end + END_DIRECTORY);
    zip->members_left = two_bytes(end + END_ENTRY_COUNT);
    uint8_t locator[LOCATOR_BYTES];
    uint8_t end64[END64_BYTES];
    if (at >= LOCATOR_BYTES &&
        read_record(zip, at - LOCATOR_BYTES, "PK\6\7", locator, sizeof locator) &&
        read_record(zip, eight_bytes(locator + LOCATOR_END64), "PK\6\6", end64, sizeof end64)) {
        zip->next_entry = eight_bytes(end64 + END64_DIRECTORY);
        zip->members_left = eight_bytes(end64 + END64_ENTRY_COUNT);
    }
    /* Info-ZIP, forced to Zip64 on a pipe, gives no such record, nor the directory's place. */
    uint32_t directory_bytes = four_bytes(end + END_DIRECTORY_BYTES);
    if (zip->next_entry == UINT32_MAX && directory_bytes <= at)
        zip->next_entry = at - directory_bytes;
    return true;
}

/* Zip64's field holds, in this order, those of the figures whose own place is full of ones. */
static void widen_figures(struct zip_member *member, const uint8_t *field, size_t length)
{
    uint64_t *figures[] = {&member->size, &member->packed_size, &member->offset};
    for (size_t i = 0, at = 0; i < ARRAY_LENGTH(figures) && at + 8 <= length; i++) {
        if (*figures[i] == UINT32_MAX) {
            *figures[i] = eight_bytes(field + at);
            at += 8;
        }
    }
}

static bool read_extra_fields(const struct zip *zip, uint64_t offset, size_t length,
                              struct zip_member *member)
{
    uint8_t *extra = must_alloc(length, 1);
    bool ok = read_at(zip, offset, extra, length);
    for (size_t at = 0; ok && at + EXTRA_HEAD_BYTES <= length;) {
        uint32_t tag = two_bytes(extra + at);
        size_t field_length = two_bytes(extra + at + 2);
        at += EXTRA_HEAD_BYTES;
        if (tag == EXTRA_ZIP64 && field_length <= length - at)
            widen_figures(member, extra + at, field_length);
        at += field_length;
    }
    free(extra);
    return ok;
}

/* The directory's figures are used, since a streamed member's own header has none. */
bool zip_next(struct zip *zip, struct zip_member *member, struct diag *diag)
{
    uint8_t entry[ENTRY_BYTES];
    if (!read_record(zip, zip->next_entry, "PK\1\2", entry, sizeof entry))
        return fail_directory(diag);
    *member = (struct zip_member){.size = four_bytes(entry + ENTRY_SIZE),
                                  .packed_size = four_bytes(entry + ENTRY_PACKED_SIZE),
                                  .offset = four_bytes(entry + ENTRY_MEMBER),
                                  .crc = four_bytes(entry + ENTRY_CRC),
                                  .method = two_bytes(entry + ENTRY_METHOD),
                                  .encrypted = two_bytes(entry + ENTRY_FLAGS) & FLAG_ENCRYPTED};
    uint64_t name_at = zip->next_entry + ENTRY_BYTES;
    size_t name_length = two_bytes(entry + ENTRY_NAME_LENGTH);
    size_t extra_length = two_bytes(entry + ENTRY_EXTRA_LENGTH);
    size_t kept = name_length < sizeof member->name ? name_length : sizeof member->name - 1;
    if (!read_at(zip, name_at, member->name, kept) ||
        !read_extra_fields(zip, name_at + name_length, extra_length, member))
        return fail_directory(diag);
    zip->next_entry =
        name_at + name_length + extra_length + two_bytes(entry + ENTRY_COMMENT_LENGTH);
    zip->members_left--;
    return true;
}

struct unpacker {
    const struct zip *zip;
    const struct zip_member *member;
    zip_piece_fn *take;
    void *context;
    struct diag *diag;
    uint64_t offset, packed_left, size_left;
    uLong crc;
    uint8_t packed[PIECE_BYTES];
};

static bool fail_member(const struct zip_member *member, struct diag *diag)
{
    return diag_fail(diag, "\"%s\" in the zip archive is damaged", member->name);
}

/* How many bytes; 0 past the end of the member or of the file. */
static size_t read_packed(struct unpacker *unpacker)
{
    size_t count =
        unpacker->packed_left < PIECE_BYTES ? (size_t)unpacker->packed_left : PIECE_BYTES;
    if (!read_at(unpacker->zip, unpacker->offset, unpacker->packed, count))
        return 0;
    unpacker->offset += count;
    unpacker->packed_left -= count;
    return count;
}

static bool pass_on(struct unpacker *unpacker, const uint8_t *bytes, size_t size)
{
    if (size > unpacker->size_left)
        return fail_member(unpacker->member, unpacker->diag);
    unpacker->size_left -= size;
    unpacker->crc = crc32(unpacker->crc, bytes, (uInt)size);
    return unpacker->take(unpacker->context, bytes, size, unpacker->diag);
}

static bool copy_stored(struct unpacker *unpacker)
{
    bool ok = true;
    for (size_t count; ok && (count = read_packed(unpacker)) > 0;)
        ok = pass_on(unpacker, unpacker->packed, count);
    return ok;
}

static bool inflate_packed(struct unpacker *unpacker)
{
    z_stream stream = {0};
    int status = inflateInit2(&stream, -MAX_WBITS);
    bool ok = true;
    while (ok && status == Z_OK) {
        if (stream.avail_in == 0) {
            stream.avail_in = (uInt)read_packed(unpacker);
            stream.next_in = unpacker->packed;
        }
        uint8_t piece[PIECE_BYTES];
        stream.next_out = piece;
        stream.avail_out = sizeof piece;
        status = inflate(&stream, Z_NO_FLUSH);
        ok = pass_on(unpacker, piece, sizeof piece - stream.avail_out);
    }
    inflateEnd(&stream);
    if (status == Z_MEM_ERROR)
        out_of_memory();
    return ok && (status == Z_STREAM_END || fail_member(unpacker->member, unpacker->diag));
}

bool zip_unpack(const struct zip *zip, const struct zip_member *member, zip_piece_fn *take,
                void *context, struct diag *diag)
{
    if (member->encrypted)
        return diag_fail(diag, "\"%s\" in the zip archive has a password; pack it without one",
                         member->name);
    if (member->method != METHOD_STORED && member->method != Z_DEFLATED)
        return diag_fail(diag, "\"%s\" in the zip archive is packed by method %u; use Deflate",
                         member->name, member->method);
    uint8_t header[MEMBER_BYTES];
    if (!read_record(zip, member->offset, "PK\3\4", header, sizeof header))
        return fail_member(member, diag);
    struct unpacker unpacker = {.zip = zip,
                                .offset = member->offset + MEMBER_BYTES +
                                          two_bytes(header + MEMBER_NAME_LENGTH) +
                                          two_bytes(header + MEMBER_EXTRA_LENGTH),
                                .member = member,
                                .take = take,
                                .context = context,
                                .diag = diag,
                                .packed_left = member->packed_size,
                                .size_left = member->size};
    if (!(member->method == METHOD_STORED ? copy_stored(&unpacker) : inflate_packed(&unpacker)))
        return false;
    return (unpacker.size_left == 0 && unpacker.crc == member->crc) || fail_member(member, diag);
}

static bool gather(void *context, const uint8_t *bytes, size_t size, struct diag *diag)
{
    (void)diag;
    strbuf_append_bytes(context, bytes, size);
    return true;
}

uint8_t *zip_unpack_whole(const struct zip *zip, const struct zip_member *member, struct diag *diag)
{
    struct strbuf bytes = {0};
    if (zip_unpack(zip, member, gather, &bytes, diag))
        return (uint8_t *)strbuf_take(&bytes);
    strbuf_finish(&bytes);
    return NULL;
}

static bool offer_member(const struct zip *zip, const struct zip_member *member,
                         const struct zip_reader *reader)
{
    uint32_t size = (uint32_t)member->size;
    if (member->size > ZIP_MAX_MEMBER_BYTES || !reader->wants(reader->context, size, member->crc))
        return true;
    struct diag unused;
    uint8_t *bytes = zip_unpack_whole(zip, member, &unused);
    if (!bytes)
        return false;
    reader->take(reader->context, bytes, size, member->crc);
    free(bytes);
    return true;
}

bool zip_pick(struct zip_source source, const struct zip_reader *reader)
{
    struct diag unused;
    struct zip zip = {0};
    struct zip_member member = {0};
    bool listed = zip_open(&zip, source, &unused);
    bool sound = true;
    while (listed && zip.members_left && (listed = zip_next(&zip, &member, &unused)))
        sound &= offer_member(&zip, &member, reader);
    return listed && sound;
}
