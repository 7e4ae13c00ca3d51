#include "report/core/json.h"

void result_add_text(cJSON *object, const char *key, const char *text)
{
    cJSON_AddItemToObject(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

void result_add_letter(cJSON *object, const char *key, char letter)
{
    cJSON_AddStringToObject(object, key, (const char[]){letter, '\0'});
}

void result_add_texts(cJSON *object, const char *key, const char *const *texts, size_t count)
{
    cJSON *list = cJSON_AddArrayToObject(object, key);
    for (size_t i = 0; i < count; i++)
        result_append_text(list, texts[i]);
}

void result_add_bytes(cJSON *object, const char *key, const struct byte_set *set)
{
    cJSON *list = cJSON_AddArrayToObject(object, key);
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        if (byte_set_has(set, byte))
            cJSON_AddItemToArray(list, cJSON_CreateNumber(byte));
    }
}

void result_append_text(cJSON *list, const char *text)
{
    cJSON_AddItemToArray(list, cJSON_CreateString(text));
}

cJSON *result_append_object(cJSON *list)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(list, object);
    return object;
}
