/*
 * Built files, kept by content in sideport/verilator under the folder for caches. Beside each lies
 * the whole of its key, so a hash need not be trusted, and its size and checksum. A cache that
 * cannot be used costs only time, so nothing here reports a failure.
 */
#ifndef SIDEPORT_SIM_VERILATOR_CACHE_H
#define SIDEPORT_SIM_VERILATOR_CACHE_H

#include "base/core/core.h"

#include <stdbool.h>

#define CACHE_MAX_ENTRIES 64

struct cache_entry {
    char *key;
    char *path, *key_path; /* NULL without a cache */
};

/* The key is all that the file is made from, and to it is added the kind of processor. `caches` may
 * be NULL. */
struct cache_entry cache_entry_for(struct arena *arena, const char *caches, const char *key,
                                   const char *extension);

/* Whether `path` holds the file, undamaged. If so, it counts as just used. */
bool cache_find(const struct cache_entry *entry);
/* Copies a file in, and removes the longest unused beyond CACHE_MAX_ENTRIES. */
void cache_store(const struct cache_entry *entry, const char *built);

#endif
