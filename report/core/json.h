/* Short ways to fill a report's JSON. The texts are copied. */
#ifndef SIDEPORT_REPORT_CORE_JSON_H
#define SIDEPORT_REPORT_CORE_JSON_H

#include "netlist/nets/netlist.h"
#include "verify/common/byte_set.h"

#include "base/formats/json_make.h"

/* A string, or null for NULL. */
void result_add_text(cJSON *object, const char *key, const char *text);
void result_add_number_if(cJSON *object, const char *key, double number, bool known); /* or null */
/* A string of one character. */
void result_add_letter(cJSON *object, const char *key, char letter);
void result_add_count(cJSON *object, const char *key, uint64_t count);
/* In nanoseconds. */
void result_add_ns(cJSON *object, const char *key, ps_t time);
void result_add_texts(cJSON *object, const char *key, const char *const *texts, size_t count);
/* The members as numbers, in rising order. */
void result_add_bytes(cJSON *object, const char *key, const struct byte_set *set);

/* The list under this key, which is added if it is not there yet. */
cJSON *result_list(cJSON *object, const char *key);
void result_append_text(cJSON *list, const char *text);
void result_append_number(cJSON *list, double number);
/* Their names: "U4.11". */
void result_append_pins(cJSON *list, const struct netlist *netlist, const struct pin_ref *pins,
                        size_t count);
/* Returns the new, empty object. */
cJSON *result_append_object(cJSON *list);

#endif
