/* Reading the members of a loaded document, with messages for what is wrong with them. */
#include "base/formats/formats.h"
#include "base/text/text.h"

#include <math.h>
#include <string.h>

static const struct {
    int type;
    const char *name;
} type_names[] = {
    {JSON_STRING, "text in quotes"}, {JSON_NUMBER, "a number"},        {JSON_BOOL, "true or false"},
    {JSON_ARRAY, "a list [...]"},    {JSON_OBJECT, "an object {...}"}, {JSON_NULL, "null"},
};

const cJSON *json_member(const cJSON *object, const char *key)
{
    const cJSON *found = NULL;
    for (const cJSON *member = cJSON_IsObject(object) ? object->child : NULL; member;
         member = member->next) {
        if (strcmp(member->string, key) == 0)
            return member;
        if (!found && text_equal_nocase(member->string, key))
            found = member;
    }
    return found;
}

static void append_types(struct strbuf *out, int types)
{
    const char *separator = "";
    for (size_t i = 0; i < ARRAY_LENGTH(type_names); i++) {
        if (types & type_names[i].type) {
            strbuf_printf(out, "%s%s", separator, type_names[i].name);
            separator = " or ";
        }
    }
}

bool json_expect(const struct json_doc *doc, const cJSON *item, int types, struct diag *diag)
{
    if (item && (item->type & types))
        return true;
    struct strbuf cause = {0};
    if (item && item->string)
        strbuf_printf(&cause, "\"%s\" must be ", item->string);
    else
        strbuf_append(&cause, "expected ");
    append_types(&cause, types);
    if (item) {
        strbuf_append(&cause, ", not ");
        append_types(&cause, item->type);
    }
    json_fail(doc, item, diag, "%s", strbuf_text(&cause));
    strbuf_finish(&cause);
    return false;
}

static int find_name(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++)
        if (text_equal_nocase(names[i], name))
            return i;
    return -1;
}

/* Suggests the near name, or failing that lists them all. */
static bool fail_unknown(const struct json_doc *doc, const cJSON *item, const char *what,
                         const char *name, const char *const *names, struct diag *diag)
{
    struct suggestion near = {.wanted = name};
    struct strbuf list = {0};
    for (size_t i = 0; names[i]; i++) {
        suggest_consider(&near, names[i]);
        strbuf_printf(&list, "%s%s", i ? ", " : "; use one of: ", names[i]);
    }
    json_fail(doc, item, diag, "unknown %s \"%s\"%s", what, name,
              near.best ? suggest_hint(&near) : strbuf_text(&list));
    strbuf_finish(&list);
    return false;
}

bool json_check_keys(const struct json_doc *doc, const cJSON *object, const char *const *known,
                     struct diag *diag)
{
    if (!json_expect(doc, object, JSON_OBJECT, diag))
        return false;
    for (const cJSON *member = object->child; member; member = member->next) {
        if (find_name(known, member->string) < 0)
            return fail_unknown(doc, member, "key", member->string, known, diag);
        for (const cJSON *earlier = object->child; earlier != member; earlier = earlier->next)
            if (text_equal_nocase(earlier->string, member->string))
                return json_fail(doc, member, diag,
                                 "duplicate key \"%s\", first given on line %u as \"%s\"; keep one",
                                 member->string, json_place(doc, earlier).line, earlier->string);
    }
    return true;
}

static bool fail_missing(const struct json_doc *doc, const cJSON *object, const char *key,
                         struct diag *diag)
{
    if (object && object->string)
        return json_fail(doc, object, diag, "\"%s\" lacks the key \"%s\"", object->string, key);
    return json_fail(doc, object, diag, "the key \"%s\" is missing", key);
}

bool json_get(const struct json_doc *doc, const cJSON *object, const char *key, int types,
              enum json_need need, const cJSON **value, struct diag *diag)
{
    if (object && !json_expect(doc, object, JSON_OBJECT, diag))
        return false;
    const cJSON *member = json_member(object, key);
    if (!member)
        return need == JSON_OPTIONAL || fail_missing(doc, object, key, diag);
    if (need == JSON_OPTIONAL && cJSON_IsNull(member))
        return true;
    if (!json_expect(doc, member, types, diag))
        return false;
    *value = member;
    return true;
}

bool json_get_string(const struct json_doc *doc, const cJSON *object, const char *key,
                     enum json_need need, const char **value, struct diag *diag)
{
    const cJSON *member = NULL;
    const bool ok = json_get(doc, object, key, JSON_STRING, need, &member, diag);
    if (member)
        *value = member->valuestring;
    return ok;
}

bool json_get_number(const struct json_doc *doc, const cJSON *object, const char *key,
                     enum json_need need, double *value, struct diag *diag)
{
    const cJSON *member = json_member(object, key);
    if (cJSON_IsString(member))
        return parse_number(member->valuestring, value, diag) || json_locate(doc, member, diag);
    if (!json_get(doc, object, key, JSON_NUMBER, need, &member, diag))
        return false;
    if (cJSON_IsNumber(member))
        *value = member->valuedouble;
    return true;
}

bool json_get_int(const struct json_doc *doc, const cJSON *object, const char *key,
                  enum json_need need, int min, int max, int *value, struct diag *diag)
{
    double number = NAN; /* stays so if an optional member is absent */
    if (!json_get_number(doc, object, key, need, &number, diag))
        return false;
    if (isnan(number))
        return true;
    if (number < min || number > max || number != (int)number)
        return json_fail(doc, json_member(object, key), diag,
                         "\"%s\" must be a whole number from %d to %d", key, min, max);
    *value = (int)number;
    return true;
}

bool json_get_bool(const struct json_doc *doc, const cJSON *object, const char *key,
                   enum json_need need, bool *value, struct diag *diag)
{
    const cJSON *member = NULL;
    const bool ok = json_get(doc, object, key, JSON_BOOL, need, &member, diag);
    if (member)
        *value = cJSON_IsTrue(member);
    return ok;
}

bool json_get_choice(const struct json_doc *doc, const cJSON *object, const char *key,
                     enum json_need need, const char *const *choices, int *value, struct diag *diag)
{
    const cJSON *member = NULL;
    bool ok = json_get(doc, object, key, JSON_STRING, need, &member, diag);
    if (!member)
        return ok;
    char *copy = must_strdup(member->valuestring);
    const char *name = text_trim(copy);
    const int index = find_name(choices, name);
    if (index < 0)
        ok = fail_unknown(doc, member, key, name, choices, diag);
    else
        *value = index;
    free(copy);
    return ok;
}
