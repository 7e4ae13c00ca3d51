/*
 * The four edits to a board, spelt alike in board files and as options:
 *
 *     cut PIN[,PIN...]   these pins leave their net, and stay joined to each other
 *     jumper A,B         joins the nets of two pins or named nets
 *     remove REF         the part is not fitted
 *     value REF=V        another value, another chip in the socket, or a switch's setting
 *
 * Parsing checks the form alone; names are looked up when a netlist is built.
 */
#ifndef SIDEPORT_NETLIST_BOARD_EDIT_H
#define SIDEPORT_NETLIST_BOARD_EDIT_H

#include "base/core/diag.h"

#include <stdbool.h>

#define MAX_EDIT_LENGTH 4096

enum edit_kind {
    EDIT_CUT,
    EDIT_JUMPER,
    EDIT_REMOVE,
    EDIT_VALUE,
};

struct edit {
    enum edit_kind kind;
    const char *operands; /* what follows the verb; points into the text that was parsed */
};

bool edit_parse(const char *text, struct edit *edit, struct diag *diag);

/* "cut", "jumper", "remove" or "value". */
const char *edit_verb(enum edit_kind kind);

#endif
