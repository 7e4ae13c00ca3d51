/* Tells whether a file can be the image of a disk or a data pack. */
#include "host/program/image.h"

#include <string.h>

#define KIBIBYTE ((size_t)1024)
#define TAPE_BYTES (256 * KIBIBYTE)

/* Coleco's drive, the same with two sides, and three of other makers. */
static const size_t disk_sizes[] = {160 * KIBIBYTE, 320 * KIBIBYTE, 640 * KIBIBYTE, 720 * KIBIBYTE,
                                    1440 * KIBIBYTE};

bool program_is_medium(const struct program *program)
{
    return program && (program->kind == PROGRAM_DISK || program->kind == PROGRAM_TAPE);
}

static size_t nearest_disk_size(size_t size)
{
    size_t nearest = disk_sizes[0];
    for (size_t i = 1; i < ARRAY_LENGTH(disk_sizes); i++) {
        if (size > (disk_sizes[i - 1] + disk_sizes[i]) / 2)
            nearest = disk_sizes[i];
    }
    return nearest;
}

bool medium_kind_by_size(size_t size, enum program_kind *kind)
{
    *kind = size == TAPE_BYTES ? PROGRAM_TAPE : PROGRAM_DISK;
    return size == TAPE_BYTES || size == nearest_disk_size(size);
}

/* Formats that share the name .dsk, or that people rename to it. */
static const char *foreign_format(const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *magic, *format;
    } formats[] = {
        {"IMD ", "an ImageDisk file"},
        {"HXCPICFE", "an HFE track image"},
        {"MV - CPC", "an Amstrad CPC disk image"},
        {"EXTENDED CPC", "an Amstrad CPC disk image"},
        {"PK\3\4", "a zip archive"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(formats); i++) {
        size_t length = strlen(formats[i].magic);
        if (size >= length && memcmp(bytes, formats[i].magic, length) == 0)
            return formats[i].format;
    }
    return NULL;
}

bool medium_check(const char *name, enum program_kind kind, const uint8_t *bytes, size_t size,
                  struct diag *diag)
{
    const char *foreign = foreign_format(bytes, size);
    if (foreign)
        return diag_fail(diag, "%s: this is %s; give a plain image of sectors, .dsk or .ddp", name,
                         foreign);
    enum program_kind by_size = kind;
    if (medium_kind_by_size(size, &by_size))
        return by_size == kind ||
               diag_fail(diag,
                         "%s: %zu bytes is the size of a %s, whose blocks lie in another order; if "
                         "it is one, name it %s",
                         name, size, by_size == PROGRAM_TAPE ? "data pack" : "disk",
                         by_size == PROGRAM_TAPE ? ".ddp" : ".dsk");
    size_t nearest = nearest_disk_size(size);
    if (kind == PROGRAM_DISK)
        return diag_fail(
            diag,
            "%s: the disk image is %s: it has %zu bytes, and the nearest size of an ADAM "
            "disk is %zu (they hold 160K, 320K, 640K, 720K or 1440K, with no header); copy "
            "or dump it again",
            name, size < nearest ? "truncated" : "too large", size, nearest);
    return diag_fail(diag,
                     "%s: the data pack image is %s: it has %zu bytes, and a .ddp has %zu, with no "
                     "header; copy or dump it again",
                     name, size < TAPE_BYTES ? "truncated" : "too large", size, TAPE_BYTES);
}
