/*
 * Imports a design into a board file that may be there already, and may have been edited.
 *
 *     struct import *import = import_update(text, "card.net", &options, "card.json", around, diag);
 *     import_save(import, "card.json", around, diag);
 *
 * The result's text has the design's parts and nets, and whatever the user changed or added that
 * still fits them; it is sure to load. Its notes say what was kept, and what was not.
 */
#ifndef SIDEPORT_NETLIST_IMPORT_UPDATE_H
#define SIDEPORT_NETLIST_IMPORT_UPDATE_H

#include "netlist/import/import.h"

#include "os/surroundings.h"

/* Writes nothing. Without options, those of the last import apply. NULL on failure. */
struct import *import_update(const char *text, const char *path,
                             const struct import_options *options, const char *board_path,
                             const struct surroundings *surroundings, struct diag *diag);

/* First copies the file that is there to the import's `backup_path`, if it has one. */
bool import_save(const struct import *import, const char *board_path, struct diag *diag);

#endif
