/*
 * Z80 assembly, from one typed instruction or from a whole source. It opens no file itself.
 */
#ifndef SIDEPORT_HOST_ASSEMBLER_ASSEMBLER_H
#define SIDEPORT_HOST_ASSEMBLER_ASSEMBLER_H

#include "host/cpu/z80/z80.h"

#include <stdint.h>

/* ---- assemble.c
 * One Z80 instruction, as people type it on a command line.
 *
 * Case and spacing are free. Numbers are hexadecimal, bare or as $1E, 0x1E, #1E, &1E or 1Eh; a
 * word that can name a register or a condition does so (`LD A,C`, but `LD A,0C`). `$` is the
 * instruction's own address, as in `JR $+4`. `DB 12,34` gives bytes as they are.
 */

#define Z80_CODE_LIMIT 16

struct z80_code {
    uint8_t bytes[Z80_CODE_LIMIT];
    unsigned length;
};

/* Assembles `text` to stand at `address`. The message quotes `text`. */
bool z80_assemble(const char *text, uint16_t address, struct z80_code *code, struct diag *diag);

/* ---- source.c
 * Assembles a Z80 source, in the language of docs/assembler.md. The assembler opens no file
 * itself, and keeps nothing between calls.
 */

struct source_desc {
    const char *path; /* for messages; the names of includes count from its folder */
    const char *text; /* UTF-8, with \n line ends */
    /* Gives an included file's bytes, to free; or NULL and a message that begins with the path. */
    unsigned char *(*read)(const void *context, const char *path, size_t limit, size_t *size,
                           struct diag *diag);
    const void *context;
    size_t work_limit; /* the characters that one pass may expand to; 0 for the usual limit */
};

struct source_place {
    const char *path;
    unsigned line;
};

/* Neighbouring bytes that one statement gave. */
struct source_span {
    uint16_t first, last;
    struct source_place place;
    struct source_place call; /* the outermost use of a macro that led there; or `place` again */
};

struct source_symbol {
    const char *name;
    uint16_t value;
    bool is_label; /* and not a constant */
};

struct source_warning {
    const char *text;        /* "file:line: ..." */
    const struct diag *diag; /* the same, with its place */
    bool drops_memory_read;  /* as when LD B,(x) is taken for LD B,x */
};

struct assembly {
    uint16_t origin;
    const uint8_t *bytes; /* from the lowest address to the highest, with 0 in the gaps */
    size_t size;
    bool has_entry;
    uint16_t entry;
    struct source_span *spans; /* by address */
    size_t span_count;
    struct source_symbol *symbols; /* without those that can be redefined */
    size_t symbol_count;
    struct source_warning *warnings;
    size_t warning_count;
    const char **includes; /* the paths of the other files that were read */
    size_t include_count;
    struct arena arena;
};

/* NULL on failure. */
struct assembly *assemble_source(const struct source_desc *desc, struct diag *diag);
/* For a source that is compiled in, as "host/firmware/start.asm" is. */
struct assembly *assemble_embedded(const char *path, struct diag *diag);
void assembly_destroy(struct assembly *assembly); /* accepts NULL */

/* Where the byte at an address came from; NULL if the source gave none. Accepts NULL. */
const struct source_span *assembly_find_span(const struct assembly *assembly, uint16_t address);

#endif
