/*
 * Host files, shipped or a user's own, read into the description that machines are made from.
 */
#ifndef SIDEPORT_HOST_READER_READER_H
#define SIDEPORT_HOST_READER_READER_H

#include "host/machine/machine.h"
#include "os/files/files.h"

/* ---- load.c
 * Reads a host file, shipped or the user's own, with the files that it extends.
 *
 *     struct host_desc *host = host_load(&(struct host_choice){.name = "adam"}, diag);
 *     ... any number of machines ...
 *     host_destroy(host);
 */

#define HOST_FORMAT "sideport-host/1"
#define HOST_NAME_SIZE 32

struct netlist;

struct host_choice {
    const char *name;   /* of a shipped host, in any case; or a path */
    struct fence fence; /* it has a folder only for a path that another file gave */
    const char *const *add_ons;
    size_t add_on_count;
    bool lacks_add_on; /* set when that is why the load failed */
};

struct host_desc *host_load(struct host_choice *choice, struct diag *diag);
/* The same for a file's bytes; `choice->name` is its path. */
struct host_desc *host_parse(struct host_choice *choice, const void *bytes, size_t size,
                             struct diag *diag);

/* A path has a dot or a slash in it. */
bool host_names_file(const char *name);
/* Each shipped host in turn; false after the last. */
bool host_shipped_name(size_t index, char name[HOST_NAME_SIZE]);
/* The shipped host of that name in any case, if there is one. It reads no file. */
bool host_is_shipped(const char *wanted, char name[HOST_NAME_SIZE]);

/*
 * The computer that a card is tried in when none is named. Returns true if that only stands in
 * for one that is none of our hosts; without `may_stand_in` no such host is chosen.
 */
bool host_for_card(const struct netlist *netlist, bool may_stand_in, char name[HOST_NAME_SIZE]);

#endif
