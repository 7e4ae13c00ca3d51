/*
 * What a computer runs: programs, cartridges and images of media, and the names of their addresses.
 */
#ifndef SIDEPORT_HOST_PROGRAM_PROGRAM_H
#define SIDEPORT_HOST_PROGRAM_PROGRAM_H

#include "host/assembler/assembler.h"
#include "os/files/files.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* ---- labels.c
 * Names for addresses, from symbol files, listings and assembled programs. Starts as {0}.
 *
 * A line counts if it has one of these forms, and other lines are passed over:
 *
 *     DIAL EQU 0E0F3H      DIAL: = $E0F3      E0F3 DIAL      [12] E0F3 ED 79  DIAL: OUT (C),A
 *
 * So does a file of nothing but addresses and names, several a line. Addresses are hexadecimal,
 * with or without a mark.
 */

struct program;

struct program_symbol {
    const char *name;
    uint16_t value;
    bool is_label; /* and not a constant */
};

struct labels {
    struct program_symbol *items; /* sorted by value, then name */
    size_t count;
    struct arena names;
};

/* Adds a file's labels. Fails if it has none. */
bool labels_load(struct labels *labels, const char *path, struct diag *diag);
void labels_add_program(struct labels *labels, const struct program *program); /* accepts NULL */
void labels_finish(struct labels *labels);

/* In exact case if there is one, and else in any case; or NULL. */
const struct program_symbol *labels_find(const struct labels *labels, const char *name);
/* A label, or else a hexadecimal number. */
bool labels_parse_address(const struct labels *labels, const char *text, uint16_t *address,
                          struct diag *diag);
/* NULL if no label is less than 256 bytes below the address. */
const struct program_symbol *labels_at_or_below(const struct labels *labels, uint16_t address);
/* "DIAL" or "DIAL+1C", to free; or likewise NULL. */
char *labels_describe(const struct labels *labels, uint16_t address);

/* ---- program.c
 * Software for a host: assembly, a binary, Intel HEX, a CP/M .com, a cartridge, an expansion
 * ROM, or the image of a disk or a data pack.
 *
 * A program is plain data. It knows nothing of hosts, and is never changed by running, so any
 * number of machines and threads can share one. `machine_create` decides whether it fits.
 * Functions that return NULL have left one message in `diag`.
 */

enum {
    PROGRAM_DEFAULT_ORIGIN = 0x8000,
    PROGRAM_NO_ORIGIN = -1,
    PROGRAM_BANK_BYTES = 0x4000, /* of a MegaCart */
};

/* Where a PROGRAM_CPM and its stand-in lie. */
enum {
    CPM_PROGRAM = 0x0100,
    CPM_SYSTEM = 0xFC00,
    CPM_STACK = CPM_SYSTEM - 2, /* holds a return address of 0000 */
};

enum program_kind {
    PROGRAM_RAW,           /* bytes at addresses, started at `entry` with or without system ROMs */
    PROGRAM_CPM,           /* the same at 0100, under a small stand-in for CP/M */
    PROGRAM_CARTRIDGE,     /* a ROM for 8000-FFFF; over 32K it is a MegaCart */
    PROGRAM_DISK,          /* a .dsk, which EOS boots */
    PROGRAM_TAPE,          /* a .ddp */
    PROGRAM_EXPANSION_ROM, /* which an ADAM starts in place of EOS */
};

struct program {
    enum program_kind kind;
    char *name; /* for messages: the path, or what the caller named it */
    uint8_t *bytes;
    size_t size;
    bool *present;   /* for each byte, whether the file gave it; NULL if there are no gaps */
    uint16_t origin; /* the address of bytes[0] */
    uint16_t entry;
    struct labels labels;  /* those of its source */
    const char **includes; /* the paths of the other files that an assembly source read */
    size_t include_count;
    struct assembly *assembly; /* its warnings, and each address's line; NULL without a source */
    struct assembly *cpm;      /* the stand-in that a PROGRAM_CPM runs under */
    const char *warning;       /* the one of those that is a note of each run too; or NULL */
};

/* By extension and content. `origin` places a plain binary, and is an error for other formats. */
struct program *program_load(const char *path, int origin, struct diag *diag);
/* For a program that a board or plan names: it and its includes must pass the fence. */
struct program *program_load_fenced(const char *path, const struct fence *fence, struct diag *diag);
/* Always PROGRAM_RAW, whatever the bytes are. They are copied. */
struct program *program_from_bytes(const char *name, const uint8_t *bytes, size_t size,
                                   uint16_t origin, struct diag *diag);
/* Makes a raw program a cartridge if it has a cartridge's header at 8000. Accepts NULL. */
void program_honour_header(struct program *program);
/* Assembles UTF-8 text. Includes count from `path`'s folder. `fence` may be NULL. */
struct program *program_assemble(const char *path, const char *text, const struct fence *fence,
                                 struct diag *diag);
/* The same for a source that is compiled in. Always PROGRAM_RAW, and started at its first byte. */
struct program *program_assemble_embedded(const char *name, const char *path, struct diag *diag);
void program_destroy(struct program *program); /* accepts NULL */

/* Whether the file's extension is that of some kind of program. */
bool program_is_named(const char *path);
bool program_is_text(const char *path);   /* assembly or Intel HEX, likewise */
bool program_is_source(const char *path); /* assembly, likewise */
/* Whether program_load would know what to read it as, by its name or by these bytes of it. */
bool program_recognises(const char *path, const uint8_t *bytes, size_t size);

/* Both accept NULL. */
bool program_starts_directly(const struct program *program); /* and not through a system ROM */
bool program_is_medium(const struct program *program);       /* a disk or a data pack */
/* What a known image is called; or NULL. */
const char *program_title(const struct program *program);

/* Whether the file gave a byte for this address. Not for cartridges or media. */
bool program_has_byte(const struct program *program, uint16_t address);
/* As labels_find. */
const struct program_symbol *program_find_symbol(const struct program *program, const char *name);

#endif
