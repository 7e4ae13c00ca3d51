/*
 * What a person at the machine would do: keys, controllers and pauses.
 *
 *     script = script_parse("{until ]}RUN{RETURN}{wait 2s}{pad1 up}", diag);
 *     config.machine.script = script;                  the machine plays it by itself
 *     stop = script_run(computer, until, "READY");     host/observe/until_text.h
 *
 * A script is plain data that any number of machines can share. docs/adam.md gives the syntax.
 */
#ifndef SIDEPORT_HOST_DEVICES_KEYS_H
#define SIDEPORT_HOST_DEVICES_KEYS_H

#include "host/machine/machine.h"

#define SCRIPT_MAX_BYTES 100000

enum step_kind {
    STEP_KEY,   /* the ADAM's keyboard sends `code`, once the software asks for a key */
    STEP_PAD,   /* controller `pad` holds the buttons of `code` for `duration` */
    STEP_WAIT,  /* for `duration` */
    STEP_UNTIL, /* the screen shows `text` */
    STEP_SWAP,  /* the first two drives of the `enum program_kind` in `code` exchange their media */
};

struct script_step {
    enum step_kind kind;
    uint32_t code;
    unsigned pad;
    ps_t duration;
    const char *text;
    const char *spelling; /* as it was written, for messages */
};

struct script {
    struct script_step *steps;
    size_t count;
    struct arena texts;
};

/* The message quotes the text at fault and names no place, which the caller adds. */
struct script *script_parse(const char *text, struct diag *diag);
/* After a failure, set `count` back to what it was. */
bool script_append(struct script *script, const char *text, struct diag *diag);
void script_destroy(struct script *script); /* accepts NULL */

/* The step that is under way; NULL once all are done. */
const struct script_step *machine_script_step(const struct machine *machine);

/* Fails for a text that no screen could ever show. */
bool script_check_text(const char *text, struct diag *diag);

#endif
