/*
 * Strict JSON input, as a cJSON tree whose every item knows its line and column.
 *
 * Loading refuses duplicate keys, trailing commas, comments, trailing text and deep nesting.
 * Keys in the tree are trimmed of spaces. A loaded document may be read from many threads.
 * Walk long objects and arrays with cJSON_ArrayForEach: each look-up by key is linear.
 */
#ifndef SIDEPORT_BASE_FORMATS_JSON_H
#define SIDEPORT_BASE_FORMATS_JSON_H

#include "base/core/diag.h"
#include "base/formats/json_make.h"

#include <stddef.h>
#include <stdint.h>

#define JSON_MAX_BYTES ((size_t)16 << 20)
#define JSON_MAX_DEPTH 64
#define JSON_MAX_VALUES 1000000

struct json_doc;

struct json_place {
    unsigned line; /* from 1; a member's place is that of its key; 0 for a foreign item */
    unsigned column;
};

/* Decodes as text_decode does, and returns NULL on failure. `name` is for messages. */
struct json_doc *json_parse(const char *name, const void *bytes, size_t size, struct diag *diag);
void json_destroy(struct json_doc *doc); /* accepts NULL */

const cJSON *json_root(const struct json_doc *doc);
const char *json_name(const struct json_doc *doc);
struct json_place json_place(const struct json_doc *doc, const cJSON *item);

/* Fails with "name:line:column: <text>". Both return false. */
bool json_fail(const struct json_doc *doc, const cJSON *item, struct diag *diag, const char *format,
               ...) PRINTF_LIKE(4, 5);
/* Puts the item's place before the message that `diag` already holds. */
bool json_locate(const struct json_doc *doc, const cJSON *item, struct diag *diag);

/* The member of that name in any letter case, or NULL. `object` may be NULL. */
const cJSON *json_member(const cJSON *object, const char *key);

/* The types, to be joined with |. */
enum json_type {
    JSON_BOOL = cJSON_False | cJSON_True,
    JSON_NULL = cJSON_NULL,
    JSON_NUMBER = cJSON_Number,
    JSON_STRING = cJSON_String,
    JSON_ARRAY = cJSON_Array,
    JSON_OBJECT = cJSON_Object,
};

/* Fails unless the item is of one of the `types`. */
bool json_expect(const struct json_doc *doc, const cJSON *item, int types, struct diag *diag);

/*
 * Fails unless `object` is an object whose keys are all among `known` (NULL-terminated; any letter
 * case), each at most once. Suggests the near name.
 *
 *     json_check_keys(doc, part, JSON_KEYS("type", "value"), diag)
 */
bool json_check_keys(const struct json_doc *doc, const cJSON *object, const char *const *known,
                     struct diag *diag);
#define JSON_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum json_need {
    JSON_OPTIONAL, /* if the member is absent or null, *value keeps what it held */
    JSON_REQUIRED,
};

/* Getters return false on failure; results last as long as the document. Numbers may be quoted. */
bool json_get(const struct json_doc *doc, const cJSON *object, const char *key, int types,
              enum json_need need, const cJSON **value, struct diag *diag);
bool json_get_string(const struct json_doc *doc, const cJSON *object, const char *key,
                     enum json_need need, const char **value, struct diag *diag);
bool json_get_number(const struct json_doc *doc, const cJSON *object, const char *key,
                     enum json_need need, double *value, struct diag *diag);
bool json_get_int(const struct json_doc *doc, const cJSON *object, const char *key,
                  enum json_need need, int min, int max, int *value, struct diag *diag);
bool json_get_bool(const struct json_doc *doc, const cJSON *object, const char *key,
                   enum json_need need, bool *value, struct diag *diag);
/* A string among `choices` (as JSON_KEYS; any letter case); gives its index. */
bool json_get_choice(const struct json_doc *doc, const cJSON *object, const char *key,
                     enum json_need need, const char *const *choices, int *value,
                     struct diag *diag);

#endif
