#include "report/core/core.h"

void result_add_text(cJSON *object, const char *key, const char *text)
{
    cJSON_AddItemToObject(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

void result_add_number_if(cJSON *object, const char *key, double number, bool known)
{
    cJSON_AddItemToObject(object, key, known ? cJSON_CreateNumber(number) : cJSON_CreateNull());
}

void result_add_letter(cJSON *object, const char *key, char letter)
{
    cJSON_AddStringToObject(object, key, (const char[]){letter, '\0'});
}

void result_add_count(cJSON *object, const char *key, uint64_t count)
{
    cJSON_AddNumberToObject(object, key, (double)count);
}

void result_add_ns(cJSON *object, const char *key, ps_t time)
{
    cJSON_AddNumberToObject(object, key, ps_to_ns(time));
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
            result_append_number(list, byte);
    }
}

cJSON *result_list(cJSON *object, const char *key)
{
    cJSON *list = cJSON_GetObjectItemCaseSensitive(object, key);
    return list ? list : cJSON_AddArrayToObject(object, key);
}

void result_append_text(cJSON *list, const char *text)
{
    cJSON_AddItemToArray(list, cJSON_CreateString(text));
}

void result_append_number(cJSON *list, double number)
{
    cJSON_AddItemToArray(list, cJSON_CreateNumber(number));
}

void result_append_pins(cJSON *list, const struct netlist *netlist, const struct pin_ref *pins,
                        size_t count)
{
    char name[PIN_NAME_SIZE];
    for (size_t i = 0; i < count; i++)
        result_append_text(list, netlist_pin_name(netlist, pins[i], name));
}

cJSON *result_append_object(cJSON *list)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(list, object);
    return object;
}
