/*
 * cJSON, for which running out of memory means what it does for must_alloc. By itself it would give
 * NULL, and a result would silently lack a key. Its allocator is not ours to replace, since the
 * program that links us may use cJSON too; so each function that allocates is wrapped under its own
 * name. Include this header, never cJSON's.
 */
#ifndef SIDEPORT_BASE_FORMATS_JSON_MAKE_H
#define SIDEPORT_BASE_FORMATS_JSON_MAKE_H

#include "base/core/memory.h"

#include <cjson/cJSON.h>
#include <errno.h>

/* cJSON also fails when it is given NULL, which callers rely on. */
static inline bool json_done(bool done)
{
    if (!done && errno == ENOMEM)
        out_of_memory();
    return done;
}

static inline cJSON *json_made(cJSON *item)
{
    json_done(item);
    return item;
}

static inline char *json_printed(char *text)
{
    json_done(text);
    return text;
}

#define cJSON_AddArrayToObject(...) json_made(cJSON_AddArrayToObject(__VA_ARGS__))
#define cJSON_AddBoolToObject(...) json_made(cJSON_AddBoolToObject(__VA_ARGS__))
#define cJSON_AddFalseToObject(...) json_made(cJSON_AddFalseToObject(__VA_ARGS__))
#define cJSON_AddNullToObject(...) json_made(cJSON_AddNullToObject(__VA_ARGS__))
#define cJSON_AddNumberToObject(...) json_made(cJSON_AddNumberToObject(__VA_ARGS__))
#define cJSON_AddObjectToObject(...) json_made(cJSON_AddObjectToObject(__VA_ARGS__))
#define cJSON_AddRawToObject(...) json_made(cJSON_AddRawToObject(__VA_ARGS__))
#define cJSON_AddStringToObject(...) json_made(cJSON_AddStringToObject(__VA_ARGS__))
#define cJSON_AddTrueToObject(...) json_made(cJSON_AddTrueToObject(__VA_ARGS__))
#define cJSON_CreateArray(...) json_made(cJSON_CreateArray(__VA_ARGS__))
#define cJSON_CreateBool(...) json_made(cJSON_CreateBool(__VA_ARGS__))
#define cJSON_CreateNull(...) json_made(cJSON_CreateNull(__VA_ARGS__))
#define cJSON_CreateNumber(...) json_made(cJSON_CreateNumber(__VA_ARGS__))
#define cJSON_CreateObject(...) json_made(cJSON_CreateObject(__VA_ARGS__))
#define cJSON_CreateRaw(...) json_made(cJSON_CreateRaw(__VA_ARGS__))
#define cJSON_CreateString(...) json_made(cJSON_CreateString(__VA_ARGS__))
#define cJSON_CreateStringArray(...) json_made(cJSON_CreateStringArray(__VA_ARGS__))
#define cJSON_Duplicate(...) json_made(cJSON_Duplicate(__VA_ARGS__))
#define cJSON_AddItemToObject(...) json_done(cJSON_AddItemToObject(__VA_ARGS__))
#define cJSON_Print(...) json_printed(cJSON_Print(__VA_ARGS__))
#define cJSON_PrintUnformatted(...) json_printed(cJSON_PrintUnformatted(__VA_ARGS__))
/* These two report success though they could not copy the key. */
#define cJSON_ReplaceItemInObject(...)                                                             \
    json_done(cJSON_ReplaceItemInObject(__VA_ARGS__) && errno != ENOMEM)
#define cJSON_ReplaceItemInObjectCaseSensitive(...)                                                \
    json_done(cJSON_ReplaceItemInObjectCaseSensitive(__VA_ARGS__) && errno != ENOMEM)

#endif
