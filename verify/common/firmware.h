/* The programs that lie beside a board file. */
#ifndef SIDEPORT_VERIFY_COMMON_FIRMWARE_H
#define SIDEPORT_VERIFY_COMMON_FIRMWARE_H

#include "host/program/program.h"
#include "netlist/board/board.h"

/* `name` is that of the source, such as "presence.asm". NULL on failure. */
struct program *firmware_load(const struct board *board, const char *name, struct diag *diag);

/* Whether a name that the user typed means a file of the board: only if it is no path of a file. */
bool firmware_is_the_boards(const struct board *board, const char *name);
/* The program that a typed name means: the user's file, or failing that the board's. */
struct program *firmware_find(const struct board *board, const char *name, struct diag *diag);

#endif
