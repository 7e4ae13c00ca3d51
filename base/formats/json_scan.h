/* Private to json.c: the strict syntax check, which gives the causes and places that cJSON lacks.
 */
#ifndef SIDEPORT_BASE_FORMATS_JSON_SCAN_H
#define SIDEPORT_BASE_FORMATS_JSON_SCAN_H

#include "base/formats/json.h"

/* The place of every value, in the order in which they begin, to free; NULL if the text is bad. */
struct json_place *json_scan(const char *name, const char *text, size_t *count, struct diag *diag);

#endif
