/* A board's files against the user's. netlist/board/board.h has the functions that read them. */
#ifndef SIDEPORT_NETLIST_BOARD_FILES_H
#define SIDEPORT_NETLIST_BOARD_FILES_H

#include "netlist/board/board.h"

/* Whether the board has this file, and the present folder has another of that name. */
bool board_file_has_namesake(const struct board *board, const char *name);

#endif
