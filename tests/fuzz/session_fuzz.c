/*
 * What is inside a sigrok session, where checksums keep the capture harness out. The input is the
 * metadata and then the chunks of samples, with form feeds between.
 */
#include "tests/fuzz/fuzz.h"

#include "base/core/core.h"
#include "vcd/read/read.h"

#include <zlib.h>

struct archive {
    struct strbuf members, directory;
    unsigned count;
};

static void put(struct strbuf *out, uint64_t number, unsigned bytes)
{
    for (; bytes > 0; bytes--, number >>= 8)
        strbuf_append_char(out, (char)number);
}

/* Stored, and with zeros in every field that the reader passes over. */
static void add_member(struct archive *archive, const char *name, const uint8_t *data, size_t size)
{
    struct strbuf *entry = &archive->directory;
    strbuf_append(entry, "PK\1\2");
    put(entry, 0, 12);
    put(entry, crc32_z(0, data, size), 4);
    put(entry, size, 4);
    put(entry, size, 4);
    put(entry, strlen(name), 14);
    put(entry, archive->members.length, 4);
    strbuf_append(entry, name);
    strbuf_append(&archive->members, "PK\3\4");
    put(&archive->members, 0, 26);
    strbuf_append_bytes(&archive->members, data, size);
    archive->count++;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct archive archive = {0};
    add_member(&archive, "version", (const uint8_t *)"2", 1);
    for (size_t at = 0, chunk = 0; at < size; chunk++) {
        const uint8_t *feed = memchr(data + at, '\f', size - at);
        size_t length = feed ? (size_t)(feed - data) - at : size - at;
        char *name = chunk ? must_format("logic-1-%zu", chunk) : must_strdup("metadata");
        add_member(&archive, name, data + at, length);
        free(name);
        at += length + 1;
    }
    struct strbuf *file = &archive.members;
    size_t directory_at = file->length;
    strbuf_append_bytes(file, archive.directory.data, archive.directory.length);
    strbuf_append(file, "PK\5\6");
    put(file, 0, 6);
    put(file, archive.count, 6);
    put(file, directory_at, 6);

    struct diag diag;
    capture_destroy(capture_load(fuzz_file("a.sr", (uint8_t *)file->data, file->length), 0, &diag));
    strbuf_finish(&archive.members);
    strbuf_finish(&archive.directory);
    return 0;
}
