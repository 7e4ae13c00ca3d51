/* The programs that lie beside a board file. A shipped board's need no assembler. */
#ifndef SIDEPORT_VERIFY_FIRMWARE_H
#define SIDEPORT_VERIFY_FIRMWARE_H

#include "host/program.h"
#include "netlist/board.h"

/* `name` is that of the source, such as "presence.asm". NULL on failure. */
struct program *firmware_load(const struct board *board, const char *name, struct diag *diag);

#endif
