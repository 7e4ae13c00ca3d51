/* What a simulation has to report. Repeats at the same pins are folded into one finding. */
#ifndef SIDEPORT_SIM_KERNEL_FINDING_H
#define SIDEPORT_SIM_KERNEL_FINDING_H

#include "netlist/nets/rails.h"

enum severity {
    SEVERITY_NOTE,
    SEVERITY_WARNING,
    SEVERITY_ERROR,
};

enum finding_kind {
    FINDING_CONTENTION,
    FINDING_SHORT,
    FINDING_SETUP,
    FINDING_HOLD,
    FINDING_PULSE_WIDTH,
    FINDING_OSCILLATION,
    FINDING_UNKNOWN_LATCHED,
    FINDING_OVERVOLTAGE,
    FINDING_STALL,     /* the card never lets the Z80 go on */
    FINDING_UNSOLVED,  /* an analog island has no solution that can be trusted */
    FINDING_ISOLATION, /* the telephone line has a path to the computer's circuit */
    FINDING_FLOATING_INPUT,
    FINDING_FLOATING_LATCHED,
    FINDING_GLITCH,
    FINDING_OVERCURRENT,
    FINDING_RACE,          /* set and clear released together */
    FINDING_UNKNOWN_DRIVE, /* an output at X feeds an analog island or a request line */
    FINDING_UNPOWERED,     /* chips are cut from their supply */
    FINDING_NOT_JUDGED,    /* something depends on a net that an unknown chip may be driving */
    FINDING_FLOATING_READ,
    FINDING_KIND_COUNT,
};

/* Says what the host was doing. Only the host can read it. */
struct cycle_tag {
    uint64_t word[2];
};

#define FINDING_MAX_PINS 16

/* What makes two occurrences the same finding. */
struct finding_site {
    enum finding_kind kind;
    uint32_t net;     /* the net most concerned, or NO_INDEX */
    unsigned variant; /* parts occurrences that are alike in all else */
    size_t pin_count;
    struct pin_ref pins[FINDING_MAX_PINS];
};

struct finding {
    struct finding_site site;
    uint64_t count;
    ps_t latest; /* occurrences at one instant count once */
    /* The rest describe the first occurrence. */
    ps_t time;
    struct cycle_tag tag;
    ps_t duration;      /* contention, glitch and pulse width: how long it lasted; else 0 */
    ps_t slack;         /* setup, hold and pulse width: negative; else 0 */
    char *detail;       /* a sentence without its full stop; it holds the user's own names */
    const char *effect; /* floating input: the last sentence of `detail`, which others may share */
};

struct finding_log {
    struct finding *items; /* in order of first occurrence once sorted */
    size_t count, capacity;
    uint32_t *slots; /* a hash table of indexes into `items`, plus 1; twice `capacity` long */
};

const char *finding_kind_name(enum finding_kind kind);
enum severity finding_severity(enum finding_kind kind);
const char *severity_name(enum severity severity);

/* Pins past the limit, and repeated ones, are dropped. */
void finding_site_add(struct finding_site *site, struct pin_ref pin);
/* "U4.2, U4.12 and U1.9". The caller frees it. */
char *site_pin_list(const struct netlist *netlist, const struct finding_site *site);

/* The power pins on a rail, and what a finding says of it. The caller frees the text. */
struct finding_site rail_site(const struct netlist *netlist, const struct rail *rail);
char *rail_detail(const struct netlist *netlist, const struct rail *rail);

/* Counts an occurrence. Returns the finding if it is new, valid until the next call; else NULL. */
struct finding *finding_log_add(struct finding_log *log, const struct finding_site *site,
                                ps_t time);
/* Takes over another log's finding, or counts one more if it has the like already. */
void finding_log_copy(struct finding_log *log, const struct finding *finding);
struct finding *finding_log_find(const struct finding_log *log, const struct finding_site *site);
void finding_describe(struct finding *finding, const char *format, ...) PRINTF_LIKE(2, 3);

void finding_log_sort(struct finding_log *log);
bool finding_log_has_error(const struct finding_log *log);
void finding_log_finish(struct finding_log *log);

#endif
