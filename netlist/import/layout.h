/* Writes a board file as a person would: a part, a net or a revision to a line. */
#ifndef SIDEPORT_NETLIST_IMPORT_LAYOUT_H
#define SIDEPORT_NETLIST_IMPORT_LAYOUT_H

#include "base/formats/json_make.h"

#define LAYOUT_WIDTH 100
#define LAYOUT_STRING_WIDTH (LAYOUT_WIDTH - 30) /* a string of words is best ended after this */

char *layout_board(const cJSON *root); /* to free */

#endif
