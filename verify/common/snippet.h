/*
 * A few Z80 instructions, with waits between them: what `wave` and a plan's steps both run.
 *
 *     struct snippet snippet = {.origin = PROGRAM_DEFAULT_ORIGIN};
 *     snippet_add(&snippet, "OUT (1E),A", diag);
 *     snippet_add(&snippet, "wait 20ms", diag);
 *     snippet_seal(&snippet, diag);                 then run snippet.program on a computer
 *
 * A wait is a NOP, because a real bus goes straight on to a fetch and a card's holds feel it, and
 * then that much time with the bus at rest. Every snippet ends in a wait, if only of no time.
 */
#ifndef SIDEPORT_VERIFY_COMMON_SNIPPET_H
#define SIDEPORT_VERIFY_COMMON_SNIPPET_H

#include "base/core/strbuf.h"
#include "host/bus/computer.h"
#include "host/program/program.h"

#define SNIPPET_MAX_ITEMS 256
/* Enough for a block instruction or DJNZ to make all its 256 passes. */
#define SNIPPET_MAX_STEPS 1024
#define SNIPPET_MAX_WAITING (10 * PS_PER_S)

struct snippet_item {
    char *text;
    uint16_t address;
    bool is_wait;
    ps_t wait;
};

struct snippet {
    uint16_t origin;
    struct snippet_item *items;
    size_t count;
    ps_t waiting; /* all waits together */
    struct strbuf code;
    struct program *program; /* once sealed; immutable from then on */
};

bool snippet_add(struct snippet *snippet, const char *text, struct diag *diag);
bool snippet_seal(struct snippet *snippet, struct diag *diag);
void snippet_finish(struct snippet *snippet);

/* One run of a snippet. Starts as {snippet, computer}, with the computer powered on. */
struct snippet_run {
    const struct snippet *snippet;
    struct computer *computer;
    unsigned steps;
    ps_t waited;
};

enum snippet_state {
    SNIPPET_AT_INSTRUCTION,
    SNIPPET_AT_WAIT,
    SNIPPET_LEFT,    /* the PC is outside the snippet */
    SNIPPET_STALLED, /* the card will not let the Z80 go on */
    SNIPPET_TOO_LONG,
};

/* What lies ahead. At a wait, `*item` is its index. */
enum snippet_state snippet_look(const struct snippet_run *run, size_t *item);
/* Runs the instruction ahead, or a wait's NOP. Returns false if that was a HALT. */
bool snippet_step(struct snippet_run *run);
/* The time to rest after the NOP of this wait, in clocks, which the caller then lets pass. */
uint64_t snippet_wait_clocks(struct snippet_run *run, size_t item);

#endif
