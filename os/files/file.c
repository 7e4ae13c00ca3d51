#define _GNU_SOURCE 1

#include "base/formats/formats.h"
#include "base/text/text.h"
#include "os/system/system.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum {
    CHUNK_SIZE = 1 << 15
};

const char *system_error_text(int error)
{
    if (error == EILSEQ)
        return "its name has a character that this system does not allow, such as ? or *";
    return error == EBUSY ? "another program is using it; close it there" : strerror(error);
}

static bool fail_to_read(const char *path, struct diag *diag)
{
    if (errno == ENOENT)
        return diag_fail(diag, "%s: no such file", path);
    return diag_fail(diag, "%s: cannot read it: %s", path, system_error_text(errno));
}

FILE *descriptor_stream(int descriptor, const char *mode)
{
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (!stream && descriptor >= 0)
        close(descriptor);
    return stream;
}

FILE *file_open(const char *path, struct diag *diag)
{
    FILE *stream = descriptor_stream(file_open_descriptor(path), "rb");
    if (!stream)
        fail_to_read(path, diag);
    return stream;
}

static bool fail_too_large(const char *path, size_t limit, const char *when, struct diag *diag)
{
    const bool round = limit >= MEBIBYTE && limit % MEBIBYTE == 0;
    return diag_fail(diag, "%s: too large%s; the limit for such a file is %zu %s", path, when,
                     round ? limit / MEBIBYTE : limit, round ? "MiB" : "bytes");
}

/* Whether the bytes fit. Those that do not are dropped, so that the buffer never grows for them. */
static bool append_within(struct strbuf *content, const char *bytes, size_t count, size_t limit)
{
    const bool fits = count <= limit - content->length;
    if (fits && content->length + count >= content->capacity && content->capacity > limit / 4) {
        content->data = must_realloc(content->data, limit + 1, 1);
        content->capacity = limit + 1;
    }
    if (fits)
        strbuf_append_bytes(content, bytes, count);
    return fits;
}

/* Both readers stop as soon as they are past the limit, since a device or pipe may never end. */
static bool read_plain(const char *path, size_t limit, struct strbuf *content, struct diag *diag)
{
    FILE *stream = file_open(path, diag);
    if (!stream)
        return false;
    bool fits = descriptor_facts(fileno(stream)).size <= limit;
    char chunk[CHUNK_SIZE];
    while (fits && !feof(stream) && !ferror(stream))
        fits = append_within(content, chunk, fread(chunk, 1, sizeof chunk, stream), limit);
    const bool ok = !ferror(stream) || fail_to_read(path, diag);
    fclose(stream);
    return ok && (fits || fail_too_large(path, limit, "", diag));
}

static bool read_packed(const char *path, size_t limit, struct strbuf *content, struct diag *diag)
{
    const int descriptor = file_open_descriptor(path);
    if (descriptor < 0)
        return fail_to_read(path, diag);
    gzFile stream = gzdopen(descriptor, "rb");
    if (!stream) {
        close(descriptor);
        out_of_memory();
    }
    char chunk[CHUNK_SIZE];
    int count = 0;
    bool fits = true;
    while (fits && (count = gzread(stream, chunk, sizeof chunk)) > 0)
        fits = append_within(content, chunk, (size_t)count, limit);
    int error = Z_OK;
    gzerror(stream, &error);
    const int closed = gzclose(stream);
    if (error == Z_MEM_ERROR)
        out_of_memory();
    if (!fits)
        return fail_too_large(path, limit, " when unpacked", diag);
    if (count < 0 || closed != Z_OK)
        return diag_fail(diag, "%s: the compressed data is damaged or cut short", path);
    return true;
}

unsigned char *file_read(const char *path, size_t limit, size_t *size, struct diag *diag)
{
    struct strbuf content = {0};
    bool ok = false;
    if (!*path)
        diag_fail(diag, "the file name is empty");
    else if (path_is_folder(path))
        diag_fail(diag, "%s: this is a folder; name a file in it", path);
    else if (path_has_extension(path, ".gz"))
        ok = read_packed(path, limit, &content, diag);
    else
        ok = read_plain(path, limit, &content, diag);
    if (!ok) {
        strbuf_finish(&content);
        return NULL;
    }
    *size = content.length;
    return (unsigned char *)strbuf_take(&content);
}

char *file_read_text(const char *path, size_t limit, struct diag *diag)
{
    size_t size = 0;
    unsigned char *bytes = file_read(path, limit, &size, diag);
    char *text = bytes ? text_decode(path, bytes, size, diag) : NULL;
    free(bytes);
    return text;
}

struct json_doc *json_load(const char *path, struct diag *diag)
{
    size_t size = 0;
    unsigned char *bytes = file_read(path, JSON_MAX_BYTES, &size, diag);
    struct json_doc *doc = bytes ? json_parse(path, bytes, size, diag) : NULL;
    free(bytes);
    return doc;
}

static bool read_at(void *stream, uint64_t offset, void *bytes, size_t size)
{
    return fseeko(stream, (off_t)offset, SEEK_SET) == 0 && fread(bytes, 1, size, stream) == size;
}

bool zip_read(const char *path, const struct zip_reader *reader)
{
    struct diag unused;
    FILE *stream = file_open(path, &unused);
    if (!stream)
        return false;
    const struct zip_source source = {descriptor_facts(fileno(stream)).size, stream, read_at};
    const bool sound = zip_pick(source, reader);
    fclose(stream);
    return sound;
}
