/* A machine and a Z80 joined with no pins between them, for tests of hosts and their software. */
#ifndef TESTS_SUPPORT_BARE_MACHINE_H
#define TESTS_SUPPORT_BARE_MACHINE_H

#include "host/machine/machine.h"
#include "host/program/program.h"
#include "tests/support/support.h"

struct bare {
    struct machine *machine;
    struct z80 cpu;
    bool nmi_low;
    unsigned slow_cycles; /* on the bus, and not served from a page */
    unsigned port_cycles;
};

/* None of these results needs freeing. */
const struct program *bare_assemble(const char *source);
const struct program *bare_load(const char *path);
struct bare *bare_create(const char *host, const struct program *program, const char *rom_dir);
/* `host` fills in the configuration's, unless it is NULL. */
struct bare *bare_create_with(const char *host, struct machine_config config);
/* The message of a machine_create that must fail. */
const char *bare_refusal(const char *host, const struct program *program, const char *rom_dir);
const char *bare_text(const struct bare *bare);

/* Runs for that many clocks, or to an exit or a HALT that nothing can end. */
void bare_run(struct bare *bare, uint64_t clocks);
void bare_out(const struct bare *bare, uint8_t port, uint8_t data);
uint8_t bare_in(const struct bare *bare, uint8_t port);

#endif
