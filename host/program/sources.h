/*
 * An assembly source and all that it includes, copied into a scratch folder for pasmo. Text is
 * decoded on the way, each INCLUDE and INCBIN is pointed at its copy, and lines keep their numbers.
 * So pasmo opens no file of the user's, and we know every file that was read.
 */
#ifndef SIDEPORT_HOST_PROGRAM_SOURCES_H
#define SIDEPORT_HOST_PROGRAM_SOURCES_H

#include "base/core/diag.h"
#include "host/program/symbols.h"

#include <stddef.h>

struct source {
    char *path;      /* the user's */
    char *copy_name; /* in the scratch folder */
    char *text;      /* NULL for a binary, and for a file that is missing */
    bool is_binary;
    size_t weight; /* its bytes with those of all that it includes; 0 until they are known */
};

struct sources {
    const char *folder; /* that names count from */
    const char *fence;  /* as in os/files/fence.h */
    const char *scratch;
    struct source *files; /* the main source first */
    size_t count;
    size_t bytes;
};

bool sources_copy(struct sources *sources, const char *name, const char *text, struct diag *diag);
/*
 * pasmo takes a misspelt instruction with no operands, such as HLT, for a label. So this fails for
 * one of its labels that stands indented and alone, has no colon, and is used nowhere.
 */
bool sources_check_labels(const struct sources *sources, const struct program_symbol *symbols,
                          size_t count, struct diag *diag);
/* The file whose copy has this name, or NULL. */
const struct source *sources_find(const struct sources *sources, const char *copy_name);
void sources_finish(struct sources *sources);

#endif
