/*
 * A card in a computer that runs a program, with the probes and waveforms that the options ask for.
 *
 *     struct session session = {0};
 *     session_open(&session, call);            the card, the settings and the probes
 *     session.program = ...;
 *     session_start(&session, call, &setup);   powered on and tracing, before the first fetch
 *     ...                                      run session.computer, then computer_finish
 *     session_conclude(&session, call, view);
 *     session_close(&session);                 whatever failed
 */
#ifndef SIDEPORT_API_RUN_SESSION_H
#define SIDEPORT_API_RUN_SESSION_H

#include "api/call/simulation.h"
#include "api/run/waveform.h"
#include "host/program/program.h"

/* --peek, and --limits. */
extern const struct option_group peek_options, phone_options;

const struct phone_limits *phone_limits_from_options(struct call *call);

struct session {
    const struct card *card; /* the call's */
    struct computer_config config;
    const struct program *program; /* NULL to boot the system ROMs */
    struct computer *computer;
    struct computer *follower; /* under `windowed`, the twin that is traced; else NULL */
    enum trace_extent extent;
    const char *until_text;
    struct probes probes;
    uint32_t *peeks;
    size_t peek_count;
    struct waveform waveform;
    struct activity activity;
    ps_t first_use;     /* the start of the first I/O cycle that the card took part in */
    ps_t first_io;      /* the same of any I/O cycle from `first_io_from` on */
    ps_t first_io_from; /* both of those are PS_NEVER while there is none */
    ps_t origin;        /* the time that findings count from */
    unsigned topics;    /* of `enum topic`: the assumptions that the run has touched */
};

struct session_setup {
    enum trace_extent extent;
    bool terminal_diagram;
    bool windowed; /* waveforms come from a follower, which the caller runs */
    ps_t until;    /* when the program is stopped at the latest; 0 if the caller steps it itself */
    const char *until_text;
};

bool session_open(struct session *session, struct call *call);
bool session_start(struct session *session, struct call *call, const struct session_setup *setup);
/* The two halves of session_start, for a caller that has watches to add between them. */
bool session_create(struct session *session, struct call *call, const struct session_setup *setup);
bool session_power_on(struct session *session, struct call *call);

/* How a run to its end ended. Call it after computer_finish; the computer cannot run on. */
void session_summarise(struct session *session, struct call *call, enum stop stop,
                       bool prints_registers);
/* Of that, only the probes and the telephone line. */
void session_summarise_card(struct session *session, struct call *call, enum stop stop);
/* What ends every report: activity, notes, findings, assumptions and files. Gives the verdict. */
bool session_conclude(struct session *session, struct call *call, struct diagram_options view);
void session_close(struct session *session);

#endif
