/* Short ways to fill a report's JSON. The texts are copied. */
#ifndef SIDEPORT_REPORT_CORE_JSON_H
#define SIDEPORT_REPORT_CORE_JSON_H

#include "verify/common/byte_set.h"

#include "base/formats/json_make.h"

/* A string, or null for NULL. */
void result_add_text(cJSON *object, const char *key, const char *text);
/* A string of one character. */
void result_add_letter(cJSON *object, const char *key, char letter);
void result_add_texts(cJSON *object, const char *key, const char *const *texts, size_t count);
/* The members as numbers, in rising order. */
void result_add_bytes(cJSON *object, const char *key, const struct byte_set *set);

void result_append_text(cJSON *list, const char *text);
/* Returns the new, empty object. */
cJSON *result_append_object(cJSON *list);

#endif
