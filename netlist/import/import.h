/*
 * A KiCad design as a board file.
 *
 *     struct import *import = import_kicad(text, "card.kicad_pcb", &options, diag);
 *     fputs(import->board_text, file);
 *     import_destroy(import);
 *
 * The text is a board (.kicad_pcb) or a netlist (.net, XML) of KiCad 4 to 10, told apart by
 * content. Whatever had to be assumed, or was not understood, is in `notes`. The same design gives
 * the same bytes, whatever the order of its file. docs/import.md has the rules.
 */
#ifndef SIDEPORT_NETLIST_IMPORT_IMPORT_H
#define SIDEPORT_NETLIST_IMPORT_IMPORT_H

#include "base/core/arena.h"
#include "os/files/file.h"

#define IMPORT_MAX_BYTES (256 * MEBIBYTE)

/* Any of these may be NULL; what is not given is found from the design. */
struct import_options {
    const char *connectors; /* references, with commas between; the first is the main one */
    const char *bus;        /* the type of a bus connector, or "auto": by names */
    const char *map_path;   /* a file of pins and their signals */
};

enum import_weight {
    IMPORT_WARNING, /* it can change an answer */
    IMPORT_REMARK,
    /* Only where a board file was there already: see update.h */
    IMPORT_KEPT,
    IMPORT_NOT_KEPT,
    IMPORT_UPDATED,
};

struct import_note {
    enum import_weight weight;
    const char **subjects; /* parts, pins or nets */
    size_t subject_count;
    const char *text;
    const char *line; /* "R1, R2: <text>", with a long list cut short */
};

struct import {
    const char *board_text;
    const char *format; /* "KiCad netlist, version D" */
    size_t part_count, net_count;
    const char *connector, *bus; /* the main bus connector and its type; NULL without one */
    struct import_note *notes;
    size_t note_count;
    const char *backup_path; /* for the file that it replaces; NULL if nothing of that is lost */
    struct arena arena;
};

/* Whether text begins as a KiCad file does, rather than as a board file. */
bool import_recognises(const char *text);

/* A net's name as KiCad spells it, in our spelling: "/cpu/~{WR}" gives "/WR". */
const char *import_net_name(struct arena *arena, const char *name);

/* `text` is UTF-8, and `path` names it. NULL on failure. */
struct import *import_kicad(const char *text, const char *path,
                            const struct import_options *options, struct diag *diag);
void import_destroy(struct import *import); /* accepts NULL */

#endif
