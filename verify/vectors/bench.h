/* A bare part as a board: powered, with a pull-up on each open-collector output. */
#ifndef SIDEPORT_VERIFY_VECTORS_BENCH_H
#define SIDEPORT_VERIFY_VECTORS_BENCH_H

#include "netlist/board/board.h"

#define BENCH_REF "U1"

/* A type of the library, by any of its names. NULL on failure. */
struct board *bench_for_type(const char *type, struct diag *diag);

/* Whether the file holds one part's definition, and not a board. */
bool bench_file_is_part(const char *path);
struct board *bench_for_file(const char *path, struct diag *diag);

#endif
