/*
 * A report that is being made: text for people and JSON for scripts, side by side, and the warnings
 * that go with both. The functions of report/ fill it from typed results, and simulate nothing.
 */
#ifndef SIDEPORT_REPORT_CORE_REPORT_H
#define SIDEPORT_REPORT_CORE_REPORT_H

#include "base/core/strbuf.h"

#include "base/core/arena.h"
#include "base/formats/json_make.h"

/* Where one form goes: nowhere, to a function as it is made, or into `kept`. */
struct report_outlet {
    bool wanted; /* what only this form shows need not be worked out otherwise */
    bool (*write)(void *user, const char *bytes, size_t size);
    void *user;
    struct strbuf kept;
};

struct report {
    cJSON *json; /* an object, always there to fill */
    struct report_outlet text_outlet, json_outlet;
    bool colour;
    unsigned columns;        /* the width to fill */
    bool has_text, gap_owed; /* for print_gap */
    bool json_as_text;       /* the answer is for a program, so the text form is the JSON too */
    bool json_lacks_list;    /* it was written with one more member */
    bool json_written;       /* it can take no more members */
    struct json_doc *reread; /* the kept JSON, once a value is sought in a list that `json` lacks */
    struct arena scratch;    /* for the pieces of its sentences */
    struct strbuf messages;
    void (*hear)(void *user, const char *text); /* each message at once; may be NULL */
    void *hear_user;
};

void report_write(struct report_outlet *outlet, const char *bytes, size_t size);
/* Moves a text, or NULL, from the heap into `scratch`. */
const char *report_keep(struct report *report, char *text);
/* Empties the forms that are kept. */
void report_discard(struct report *report);
void report_finish(struct report *report);

#endif
