#include "vcd/write/wave_file.h"

#include "os/files/files.h"
#include "os/processes/processes.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    CHUNK_BYTES = 1 << 16,
    GZIP_WRAPPER = 16, /* added to zlib's window bits */
    GZIP_UNIX = 3,     /* the system that a header names; zlib would name the one it runs on */
    ZLIB_MEMORY_LEVEL = 8,
};

struct wave_file {
    struct output output;
    bool gzip;
    z_stream deflater;
    gz_header header;
    struct process_desc converter; /* for .fst */
    char *folder;                  /* for .fst: holds the VCD and its conversion */
    struct output staged;          /* for .fst: the VCD */
};

static bool start_gzip(struct wave_file *file, const char *path, struct diag *diag)
{
    file->gzip = deflateInit2(&file->deflater, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER,
                              ZLIB_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK;
    file->header.os = GZIP_UNIX;
    return (file->gzip && deflateSetHeader(&file->deflater, &file->header) == Z_OK) ||
           diag_fail(diag, "%s: zlib could not start; write a plain .vcd", path);
}

static bool start_fst(struct wave_file *file, const char *path, struct diag *diag)
{
    if (!process_available(&file->converter, diag))
        return diag_fail(
            diag, "%s: FST is made by GTKWave's vcd2fst, but a .vcd.gz needs no other program. %s",
            path, diag->message);
    file->folder = temp_folder_create(file->converter.surroundings, diag);
    if (!file->folder)
        return false;
    char *staged = path_join(file->folder, "wave.vcd");
    bool ok = output_open(&file->staged, staged, diag);
    free(staged);
    return ok;
}

struct wave_file *wave_file_create(const char *path, const struct surroundings *surroundings,
                                   struct diag *diag)
{
    static const char *const convert[] = {"vcd2fst", "-v", "wave.vcd", "-f", "wave.fst", NULL};
    struct wave_file *file = must_alloc(1, sizeof *file);
    file->converter =
        (struct process_desc){.surroundings = surroundings, .argv = convert, .package = "gtkwave"};
    bool ok = output_open(&file->output, path, diag);
    if (ok && path_has_extension(path, ".fst.gz"))
        ok = diag_fail(diag, "%s: FST is compressed already; end the name in .fst", path);
    else if (ok && path_has_extension(path, ".gz"))
        ok = start_gzip(file, path, diag);
    else if (ok && path_has_extension(path, ".fst"))
        ok = start_fst(file, path, diag);
    if (ok)
        return file;
    wave_file_destroy(file);
    return NULL;
}

void wave_file_destroy(struct wave_file *file)
{
    if (!file)
        return;
    if (file->gzip)
        deflateEnd(&file->deflater);
    output_abandon(&file->staged);
    output_abandon(&file->output);
    temp_folder_destroy(file->folder);
    free(file);
}

static bool write_bytes(FILE *stream, const void *bytes, size_t size)
{
    return fwrite(bytes, 1, size, stream) == size;
}

static bool write_deflated(struct wave_file *file, const char *text, size_t size, int flush)
{
    unsigned char chunk[CHUNK_BYTES] = {0};
    file->deflater.next_in = (const unsigned char *)text;
    file->deflater.avail_in = (unsigned)size;
    do {
        file->deflater.next_out = chunk;
        file->deflater.avail_out = sizeof chunk;
        deflate(&file->deflater, flush);
        if (!write_bytes(file->output.stream, chunk, sizeof chunk - file->deflater.avail_out))
            return false;
    } while (file->deflater.avail_out == 0);
    return true;
}

bool wave_file_write(struct wave_file *file, const char *text, size_t size)
{
    if (file->gzip)
        return write_deflated(file, text, size, Z_NO_FLUSH);
    return write_bytes(file->folder ? file->staged.stream : file->output.stream, text, size);
}

static bool convert_to_fst(struct wave_file *file, struct diag *diag)
{
    char *fst = path_join(file->folder, "wave.fst");
    /* A run that was cancelled still writes its waveform, as far as it came. */
    struct surroundings uncancelled = *file->converter.surroundings;
    uncancelled.cancelled = NULL;
    struct process_desc converter = file->converter;
    converter.surroundings = &uncancelled;
    converter.folder = file->folder;
    bool ok = output_commit(&file->staged, diag) && process_check(&converter, diag) &&
              output_append_file(&file->output, fst, diag);
    free(fst);
    return ok || diag_prefix(diag, "%s", file->output.path);
}

bool wave_file_commit(struct wave_file *file, struct diag *diag)
{
    if (file->gzip)
        write_deflated(file, "", 0, Z_FINISH);
    if (file->folder && !convert_to_fst(file, diag))
        return false;
    return output_commit(&file->output, diag);
}
