/* What a simulated result rests on: the settings, the parts and the host. */
#ifndef SIDEPORT_VERIFY_COMMON_ASSUMPTIONS_H
#define SIDEPORT_VERIFY_COMMON_ASSUMPTIONS_H

#include "base/core/arena.h"
#include "host/bus/computer.h"

/* Starts as {0}. */
struct sentences {
    const char **items;
    size_t count;
    struct arena arena;
};

void sentences_add(struct sentences *sentences, const char *format, ...) PRINTF_LIKE(2, 3);
/* `list` ends with NULL. */
void sentences_add_all(struct sentences *sentences, const char *const *list);
void sentences_finish(struct sentences *sentences);

/* What bears on some results and not on others, to be joined with |. */
enum topic {
    TOPIC_LOGIC_ONLY = 0,
    TOPIC_HOST = 1 << 0,           /* its devices and its memory */
    TOPIC_LOADS = 1 << 1,          /* analog parts that no logic reads */
    TOPIC_FLOATING_READS = 1 << 2, /* what code reads from an undriven bus */
    TOPIC_LEVELS_KNOWN =
        1 << 3, /* no unknown or floating level came into it, so less bears on it */
};

/* `with_marks` is as for netlist_assumptions. */
void assumptions_in_full(struct sentences *out, const struct computer_config *config,
                         bool with_marks);
/* What bears on every result, and on these topics. Loads are only named. */
void assumptions_in_brief(struct sentences *out, const struct computer_config *config,
                          unsigned topics);

#endif
