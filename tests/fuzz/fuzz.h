/* What the libFuzzer harnesses share. `./dev fuzz` builds and runs each NAME_fuzz.c. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "base/core/core.h"
#include "base/text/text.h"
#include "host/reader/reader.h"
#include "netlist/board/board.h"
#include "os/files/files.h"

#include <stdint.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The input as the product would decode a file of it, to free; NULL if it is not text. */
static inline char *fuzz_text(const uint8_t *data, size_t size)
{
    struct diag diag;
    return text_decode("input", data, size, &diag);
}

/* For readers that take a path. Each harness runs in a scratch folder. */
static inline const char *fuzz_file(const char *name, const uint8_t *data, size_t size)
{
    struct diag diag;
    if (!output_write_file(name, data, size, &diag))
        abort();
    return name;
}

/* The board that tables, plans and captures are tried against. */
static inline const struct board *fuzz_board(void)
{
    static struct board *board;
    struct diag diag;
    if (!board && !(board = board_load("pcb42730", NULL, &diag)))
        abort();
    return board;
}

static inline const struct netlist *fuzz_netlist(void)
{
    static struct netlist *netlist;
    struct diag diag;
    if (!netlist && !(netlist = board_build(fuzz_board(), NULL, NULL, 0, &diag)))
        abort();
    return netlist;
}

static inline const struct host_desc *fuzz_host(void)
{
    static struct host_desc *host;
    struct diag diag;
    if (!host && !(host = host_load(&(struct host_choice){.name = "adam"}, &diag)))
        abort();
    return host;
}

#endif
