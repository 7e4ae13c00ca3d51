/* What a memory holds, from a file: a raw image, or Intel HEX. */
#ifndef SIDEPORT_NETLIST_BOARD_CONTENTS_H
#define SIDEPORT_NETLIST_BOARD_CONTENTS_H

#include "base/core/arena.h"
#include "netlist/nets/netlist.h"

/*
 * Sets the component's contents, in `arena`, from a file's bytes. HEX is known by its name or
 * its first record. Its addresses may lie in any one block of the chip's size, as 8000 to FFFF does
 * for a 27C256; bytes between its records are FF.
 */
bool contents_read(struct component *component, const char *name, const void *bytes, size_t size,
                   struct arena *arena, struct diag *diag);

#endif
