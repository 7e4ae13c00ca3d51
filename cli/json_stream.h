/* Writes a command's result as JSON, whole or with one list that is too long to hold in memory. */
#ifndef SIDEPORT_CLI_JSON_STREAM_H
#define SIDEPORT_CLI_JSON_STREAM_H

#include "base/core/strbuf.h"
#include "cli/command.h"

void json_print(const cJSON *object);

/* Appends the JSON of one item of a list. */
typedef void json_item_fn(void *context, size_t index, struct strbuf *out);

/*
 * Under --json, prints the result now, which must not be empty, with this list as its last member.
 * The frame then prints nothing, so the command must not fail afterwards.
 */
void json_print_with_list(struct call *call, const char *key, size_t count, json_item_fn *item,
                          void *context);

#endif
