/* Writes a report's JSON, whole or with one list that is too long to hold in memory. */
#ifndef SIDEPORT_REPORT_CORE_JSON_STREAM_H
#define SIDEPORT_REPORT_CORE_JSON_STREAM_H

#include "report/core/report.h"

/* Does nothing if it is written already. */
void report_write_json(struct report *report);

/* Appends the JSON of one item of a list. */
typedef void json_item_fn(void *context, size_t index, struct strbuf *out);

/*
 * Writes the JSON now, which must not be empty, with this list as its last member. The command must
 * not fail afterwards.
 */
void report_write_json_with_list(struct report *report, const char *key, size_t count,
                                 json_item_fn *item, void *context);

/* Adds "error", in place of an answer. */
void report_error(struct report *report, const char *message);
/* As sideport_result_value gives it, to free; NULL where there is none. */
char *report_value(struct report *report, const char *path);

#endif
