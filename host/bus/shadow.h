/* A card's memory may answer where the program was loaded, so that the program never runs. */
#ifndef SIDEPORT_HOST_BUS_SHADOW_H
#define SIDEPORT_HOST_BUS_SHADOW_H

#include "host/bus/computer.h"

/* Gives the machine a note if the card would answer the program's first fetch in its place. */
void shadow_check(const struct computer_config *config, struct machine *machine);

#endif
