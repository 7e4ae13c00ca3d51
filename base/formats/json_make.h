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

/* cJSON also fails when it is given NULL, which callers rely on. Only errno tells the two apart. */
static inline void json_begin(void)
{
    errno = 0;
}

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

#define JSON_MADE(call) json_made((json_begin(), call))

#define cJSON_AddArrayToObject(...) JSON_MADE(cJSON_AddArrayToObject(__VA_ARGS__))
#define cJSON_AddBoolToObject(...) JSON_MADE(cJSON_AddBoolToObject(__VA_ARGS__))
#define cJSON_AddFalseToObject(...) JSON_MADE(cJSON_AddFalseToObject(__VA_ARGS__))
#define cJSON_AddNullToObject(...) JSON_MADE(cJSON_AddNullToObject(__VA_ARGS__))
#define cJSON_AddNumberToObject(...) JSON_MADE(cJSON_AddNumberToObject(__VA_ARGS__))
#define cJSON_AddObjectToObject(...) JSON_MADE(cJSON_AddObjectToObject(__VA_ARGS__))
#define cJSON_AddRawToObject(...) JSON_MADE(cJSON_AddRawToObject(__VA_ARGS__))
#define cJSON_AddStringToObject(...) JSON_MADE(cJSON_AddStringToObject(__VA_ARGS__))
#define cJSON_AddTrueToObject(...) JSON_MADE(cJSON_AddTrueToObject(__VA_ARGS__))
#define cJSON_CreateArray(...) JSON_MADE(cJSON_CreateArray(__VA_ARGS__))
#define cJSON_CreateBool(...) JSON_MADE(cJSON_CreateBool(__VA_ARGS__))
#define cJSON_CreateNull(...) JSON_MADE(cJSON_CreateNull(__VA_ARGS__))
#define cJSON_CreateNumber(...) JSON_MADE(cJSON_CreateNumber(__VA_ARGS__))
#define cJSON_CreateObject(...) JSON_MADE(cJSON_CreateObject(__VA_ARGS__))
#define cJSON_CreateRaw(...) JSON_MADE(cJSON_CreateRaw(__VA_ARGS__))
#define cJSON_CreateString(...) JSON_MADE(cJSON_CreateString(__VA_ARGS__))
#define cJSON_CreateStringArray(...) JSON_MADE(cJSON_CreateStringArray(__VA_ARGS__))
#define cJSON_Duplicate(...) JSON_MADE(cJSON_Duplicate(__VA_ARGS__))
#define cJSON_AddItemToObject(...) json_done((json_begin(), cJSON_AddItemToObject(__VA_ARGS__)))
#define cJSON_Print(...) json_printed((json_begin(), cJSON_Print(__VA_ARGS__)))
#define cJSON_PrintUnformatted(...)                                                                \
    json_printed((json_begin(), cJSON_PrintUnformatted(__VA_ARGS__)))
/* These two report success though they could not copy the key. */
#define cJSON_ReplaceItemInObject(...)                                                             \
    json_done((json_begin(), cJSON_ReplaceItemInObject(__VA_ARGS__) && errno != ENOMEM))
#define cJSON_ReplaceItemInObjectCaseSensitive(...)                                                \
    json_done(                                                                                     \
        (json_begin(), cJSON_ReplaceItemInObjectCaseSensitive(__VA_ARGS__) && errno != ENOMEM))

#endif
