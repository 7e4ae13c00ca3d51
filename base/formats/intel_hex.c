#include "base/formats/formats.h"

#include "base/text/text.h"

#include <stdlib.h>
#include <string.h>

enum record_type {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT,
    RECORD_SEGMENT_START,
    RECORD_LINEAR,
    RECORD_LINEAR_START,
};

enum {
    FRAME_BYTES = 5, /* all but the data */
    LONGEST_RECORD = FRAME_BYTES + 255,
    /* More NULs than this between two records may stand where a record was. */
    LONGEST_FILL = 2 * FRAME_BYTES + 2,
    END_OF_FILE = 0x1A, /* Ctrl-Z */
    CPM_SECTOR = 128,
};

struct reader {
    struct intel_hex *hex;
    uint32_t base;
    bool may_end;
    bool ended;
};

static bool begins_with_record(const char *text)
{
    text += strspn(text, " \t\n");
    return text[0] == ':' && strspn(text + 1, "0123456789ABCDEFabcdef") >= (size_t)2 * FRAME_BYTES;
}

/* CP/M leaves anything in the rest of the last sector, old records too. */
static size_t size_without_tail(const char *bytes, size_t size)
{
    const char *mark = memchr(bytes, END_OF_FILE, size);
    size_t tail = mark ? size - (size_t)(mark - bytes) : 0;
    if (mark && (tail <= CPM_SECTOR || !memchr(mark, ':', tail)))
        size -= tail;
    return size;
}

static bool is_utf16(const char *bytes, size_t size)
{
    const char *colon = memchr(bytes, ':', size);
    return colon && colon + 1 < bytes + size && colon[1] == '\0';
}

char *intel_hex_decode(const char *name, const void *bytes, size_t size, struct diag *diag)
{
    if (size == 0 || is_utf16(bytes, size))
        return text_decode(name, bytes, size, diag);
    const char *end = (const char *)bytes + size_without_tail(bytes, size);
    const char *last_record = NULL;
    for (const char *at = bytes; at < end; at++)
        last_record = *at == ':' ? at : last_record;
    struct strbuf kept = {0};
    size_t fill = 0;
    for (const char *at = bytes; at < end; at++) {
        fill = *at ? 0 : fill + 1;
        if (*at || (fill > LONGEST_FILL && kept.length && last_record && at < last_record))
            strbuf_append_char(&kept, *at);
    }
    char *text = text_decode(name, strbuf_text(&kept), kept.length, diag);
    strbuf_finish(&kept);
    return text;
}

bool intel_hex_recognises(const void *bytes, size_t size)
{
    struct diag ignored;
    char *text = intel_hex_decode("", bytes, size, &ignored);
    bool is_hex = text && begins_with_record(text);
    free(text);
    return is_hex;
}

static bool decode_record(const char *line, uint8_t *record, struct diag *diag)
{
    if (*line++ != ':')
        return diag_fail(diag, "not Intel HEX, in which every line begins with a colon");
    size_t digits = 0;
    for (; text_hex_digit(line[digits]) >= 0; digits++) {
        if (digits / 2 < LONGEST_RECORD)
            record[digits / 2] = (uint8_t)(record[digits / 2] << 4 | text_hex_digit(line[digits]));
    }
    if (line[digits] != '\0')
        return diag_fail(diag, "character %zu is not a hexadecimal digit", digits + 2);
    size_t length = (size_t)FRAME_BYTES + record[0];
    if (digits != 2 * length)
        return diag_fail(diag, "the record has %zu digits where its count calls for %zu; it is %s",
                         digits, 2 * length, digits < 2 * length ? "truncated" : "damaged");
    uint8_t sum = 0;
    for (size_t i = 0; i + 1 < length; i++)
        sum = (uint8_t)(sum - record[i]);
    return sum == record[length - 1] ||
           diag_fail(diag, "the checksum is %02X but the bytes give %02X; the record is damaged",
                     record[length - 1], sum);
}

static uint32_t word_at(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

static void set_entry(struct intel_hex *hex, uint32_t address)
{
    hex->has_entry = true;
    hex->entry = address;
}

static bool apply_record(struct reader *reader, const uint8_t *record, struct diag *diag)
{
    size_t count = record[0];
    uint32_t address = word_at(record + 1);
    unsigned type = record[3];
    const uint8_t *data = record + 4;
    unsigned shift = type < RECORD_LINEAR ? 4 : 16;

    reader->may_end = count == 0; /* CP/M's tools end a file with an empty data record */
    if (type == RECORD_END) {
        reader->ended = true;
        if (address != 0)
            set_entry(reader->hex, address);
    } else if (type == RECORD_DATA) {
        return count == 0 ||
               reader->hex->store(reader->hex->context, (uint64_t)reader->base + address, data,
                                  count, diag);
    } else if ((type == RECORD_SEGMENT || type == RECORD_LINEAR) && count == 2) {
        reader->base = word_at(data) << shift;
    } else if ((type == RECORD_SEGMENT_START || type == RECORD_LINEAR_START) && count == 4) {
        set_entry(reader->hex, (word_at(data) << shift) + word_at(data + 2));
    } else {
        return diag_fail(diag, "Intel HEX has no record of type %02X with %zu bytes", type, count);
    }
    return true;
}

bool intel_hex_read(struct intel_hex *hex, const char *name, char *text, struct diag *diag)
{
    struct reader reader = {.hex = hex};
    struct lines lines = {0};
    lines.rest = text;
    for (char *line; (line = lines_next(&lines));) {
        line = text_trim(line);
        if (*line == '\0' || *line == ';' || *line == '#' || (reader.ended && *line != ':'))
            continue;
        if (reader.ended)
            return diag_fail(diag,
                             "%s:%u: a record follows the end record; if two files were joined, "
                             "remove the first one's last line",
                             name, lines.number);
        uint8_t record[LONGEST_RECORD] = {0};
        if (!decode_record(line, record, diag) || !apply_record(&reader, record, diag))
            return diag_locate(diag, name, lines.number, 0);
    }
    return reader.ended || reader.may_end ||
           diag_fail(diag, "%s:%u: no end record (:00000001FF); the file is probably truncated",
                     name, lines.number);
}
