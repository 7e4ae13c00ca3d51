/* Reading the values of a plan. Every function that fails has left a message with its place. */
#ifndef SIDEPORT_VERIFY_PLAN_CHECKS_READER_H
#define SIDEPORT_VERIFY_PLAN_CHECKS_READER_H

#include "base/core/arena.h"
#include "base/formats/json.h"
#include "host/program/program.h"

#include "os/files/fence.h"
#include "verify/common/bit_pattern.h"
#include "verify/plan/plan.h"

struct plan_reader {
    const struct board *board;
    const struct json_doc *doc;
    const char *folder;     /* of the plan's files; NULL if they are shipped with the board */
    const char *rom_folder; /* may be NULL */
    struct plan *plan;
    struct arena *arena; /* the plan's */
    struct diag *diag;
    struct netlist **netlists; /* of each revision; built when first needed */
    size_t netlist_count;
};

bool plan_fail(struct plan_reader *reader, const cJSON *item, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Gives the item's place to a message that has none. Returns false. */
bool plan_locate(struct plan_reader *reader, const cJSON *item);
/* Fails unless `object` is one, with no key but these (as JSON_KEYS). */
bool plan_check_keys(struct plan_reader *reader, const cJSON *object, const char *const *keys);

/* A string, or a number as it would be written. */
bool plan_get_text(struct plan_reader *reader, const cJSON *item, const char **text);
/* A string, which only a "note" may leave blank. `*text` is left alone if the member is absent. */
bool plan_get_string(struct plan_reader *reader, const cJSON *object, const char *key,
                     const char **text);
bool plan_get_duration(struct plan_reader *reader, const cJSON *object, const char *key,
                       ps_t *time);

/* Each revision in turn, from 0; then NULL. */
const struct netlist *plan_get_netlist(struct plan_reader *reader, size_t index);
/* Fails unless some revision of the board has this pin or net. The message has no place. */
bool plan_check_point(struct plan_reader *reader, const char *name);
/*
 * Turns the name of a file into its path, and notes it as an input. Needs `folder`. Returns the
 * fence that it lies in, the plan's, the board's or that of the ROMs; NULL if it is in none.
 */
const struct fence *plan_get_path(struct plan_reader *reader, const char **name);
const char *plan_note_input(struct plan_reader *reader, const char *path); /* returns its copy */
void plan_note_warning(struct plan_reader *reader, const char *text);      /* once for each text */
/* Notes the file and the includes of a program on disk as inputs, and the assembler's warnings. */
void plan_note_program(struct plan_reader *reader, const struct program *program);

/* Wherever a list is expected, one value may stand alone. `list` may be NULL. */
#define FOR_EACH_ENTRY(entry, list)                                                                \
    for (const cJSON *(entry) = cJSON_IsArray(list) ? (list)->child : (list); (entry);             \
         (entry) = (entry) == (list) ? NULL : (entry)->next)

/* The revisions, hosts or places for which something holds. None means all. */
struct names {
    const char **items;
    size_t count;
};

/* `list` may be NULL. `check` may respell each name; its message needs no place. */
bool plan_get_names(struct plan_reader *reader, const cJSON *list, const char *if_empty,
                    bool (*check)(struct plan_reader *reader, const char **name),
                    struct names *names);
/* `name` may be NULL. */
bool names_cover(const struct names *names, const char *name);

enum measure {
    MEASURE_COUNT,
    MEASURE_NUMBER,
    MEASURE_VOLTS,
    MEASURE_TIME, /* in picoseconds */
};

/* "9 to 11", "> 0.6V", "<= 800ns", or one exact value. A zeroed range is one not given. */
struct range {
    const char *text; /* for messages: "9 to 11", "above 0.6 V" */
    double low, high;
    bool open; /* the limits themselves are outside */
};

/* `item` may be NULL. */
bool plan_get_range(struct plan_reader *reader, const cJSON *item, enum measure measure,
                    struct range *range);
bool range_holds(const struct range *range, double value);

bool plan_get_bits(struct plan_reader *reader, const cJSON *item, unsigned width,
                   struct bit_pattern *pattern);

#endif
