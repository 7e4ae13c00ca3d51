#include "os/files/file.h"

#include "base/core/strbuf.h"
#include "base/text/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

enum {
    CHUNK_SIZE = 1 << 15
};

static bool fail_to_read(const char *path, struct diag *diag)
{
    if (errno == ENOENT)
        return diag_fail(diag, "%s: no such file", path);
    return diag_fail(diag, "%s: cannot read it: %s", path, strerror(errno));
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
        content->capacity = limit + 1;
        content->data = must_realloc(content->data, content->capacity, 1);
    }
    if (fits)
        strbuf_append_bytes(content, bytes, count);
    return fits;
}

/* Both readers stop as soon as they are past the limit, since a device or pipe may never end. */
static bool read_plain(const char *path, size_t limit, struct strbuf *content, struct diag *diag)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return fail_to_read(path, diag);
    struct stat status;
    bool fits = fstat(fileno(stream), &status) != 0 || (size_t)status.st_size <= limit;
    char chunk[CHUNK_SIZE];
    while (fits && !feof(stream) && !ferror(stream))
        fits = append_within(content, chunk, fread(chunk, 1, sizeof chunk, stream), limit);
    const bool ok = !ferror(stream) || fail_to_read(path, diag);
    fclose(stream);
    return ok && (fits || fail_too_large(path, limit, "", diag));
}

static bool read_packed(const char *path, size_t limit, struct strbuf *content, struct diag *diag)
{
    gzFile stream = gzopen(path, "rbe");
    if (!stream)
        return fail_to_read(path, diag);
    char chunk[CHUNK_SIZE];
    int count = 0;
    bool fits = true;
    while (fits && (count = gzread(stream, chunk, sizeof chunk)) > 0)
        fits = append_within(content, chunk, (size_t)count, limit);
    const int closed = gzclose(stream);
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

bool path_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0;
}

bool path_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_has_extension(const char *path, const char *extension)
{
    const size_t length = strlen(path);
    const size_t tail = strlen(extension);
    return length >= tail && text_equal_nocase(path + length - tail, extension);
}

bool path_holds(const char *path, const char *extension)
{
    char *packed = must_format("%s.gz", extension);
    const bool holds = path_has_extension(path, extension) || path_has_extension(path, packed);
    free(packed);
    return holds;
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_folder(const char *path)
{
    size_t length = (size_t)(path_name(path) - path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    return length ? must_strndup(path, length) : must_strdup(".");
}

char *path_join(const char *folder, const char *name)
{
    if (name[0] == '/' || !*folder)
        return must_strdup(name);
    return must_format("%s%s%s", folder, *path_name(folder) ? "/" : "", name);
}

static void drop_extension(char *path)
{
    char *dot = strrchr(path, '.');
    if (dot && dot > path_name(path))
        *dot = '\0';
}

char *path_with_extension(const char *path, const char *extension)
{
    char *stem = must_strdup(path);
    if (path_has_extension(stem, ".gz"))
        drop_extension(stem);
    drop_extension(stem);
    char *result = must_format("%s%s", stem, extension);
    free(stem);
    return result;
}
