/*
 * Whether a fault shows outside the card, whatever the plan checks.
 *
 * The sound card and the faulty one are given the same bus cycles, from storage at 0 and at 1: all
 * that the card answers, every port, and a fixed random mix with resets. Every edge at the
 * connector and at headers is compared, and so are contacts, lines and lamps once they have come to
 * rest. Finding no difference is evidence and not proof, the more so for a card with much storage.
 */
#ifndef SIDEPORT_VERIFY_FAULTS_VISIBILITY_H
#define SIDEPORT_VERIFY_FAULTS_VISIBILITY_H

#include "base/core/strbuf.h"
#include "host/bus/computer.h"

struct visibility;

/* NULL if the card plugs into no host. Its netlist must outlive this. Threads may share it. */
struct visibility *visibility_create(const struct computer_config *sound);
void visibility_destroy(struct visibility *visibility); /* accepts NULL */

/* How many bus cycles each card is given. */
size_t visibility_cycles(const struct visibility *visibility);

/* If it shows, appends where it first did: "J1.16 differs in IN 1E". */
bool visibility_shows(const struct visibility *visibility, const struct netlist *faulty,
                      struct strbuf *where);

#endif
