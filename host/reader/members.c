#include "host/reader/members.h"

#include <string.h>

void entry_fail(struct host_reader *reader, struct entry at, const char *format, ...)
{
    if (reader->failed)
        return;
    va_list arguments;
    va_start(arguments, format);
    diag_vfail(reader->diag, format, arguments);
    va_end(arguments);
    entry_check(reader, at, false);
}

bool entry_check(struct host_reader *reader, struct entry at, bool succeeded)
{
    if (!succeeded && !reader->failed) {
        if (!at.item)
            at = (struct entry){reader->docs[0], json_root(reader->docs[0])};
        json_locate(at.doc, at.item, reader->diag);
        reader->failed = true;
    }
    return !reader->failed;
}

/* Whether there is a value to read, of one of these types. */
static bool holds(struct host_reader *reader, struct entry entry, int types)
{
    if (entry.item && !reader->failed)
        reader->failed = !json_expect(entry.doc, entry.item, types, reader->diag);
    return entry.item && !reader->failed;
}

struct entry entry_member(struct host_reader *reader, struct entry object, const char *key,
                          enum json_need need)
{
    struct entry member = {.doc = object.doc};
    if (holds(reader, object, JSON_OBJECT))
        reader->failed =
            !json_get(object.doc, object.item, key, ~0, need, &member.item, reader->diag);
    return member;
}

const char *entry_confidence(struct host_reader *reader, struct entry object)
{
    static const char *const names[] = {"documented", "two sources", "one source", "assumed", NULL};
    int index = entry_choice(reader, OPTIONAL_KEY(object, "confidence"), "confidence", names);
    return index < 0 ? "assumed" : names[index];
}

/* The shipped files' keys are left to the schema's test, which saves time at every start. */
void entry_keys(struct host_reader *reader, struct entry object, const char *const *keys)
{
    if (!holds(reader, object, JSON_OBJECT) || object.doc != reader->users_doc)
        return;
    reader->failed = !json_check_keys(object.doc, object.item, keys, reader->diag);
    holds(reader, OPTIONAL_KEY(object, "note"), JSON_STRING);
    holds(reader, OPTIONAL_KEY(object, "source"), JSON_STRING);
    entry_confidence(reader, object);
}

struct entry reader_shipped(struct host_reader *reader, struct entry name, const char *folder)
{
    if (!holds(reader, name, JSON_STRING | JSON_OBJECT) || cJSON_IsObject(name.item))
        return name;
    const char *prefix = arena_format(&reader->scratch, "host/hosts/%s", folder);
    const struct embedded_file *files[HOST_MAX_ROWS];
    const char *names[HOST_MAX_ROWS] = {0};
    size_t count = 0;
    for (const struct embedded_file *file = NULL; (file = embedded_next(prefix, file));) {
        const char *stem = file->path + strlen(prefix);
        if (text_starts_with(stem, "shared/"))
            stem += strlen("shared/");
        if (strchr(stem, '/'))
            continue;
        files[count] = file;
        names[count++] = arena_strndup(&reader->scratch, stem, strlen(stem) - strlen(".json"));
    }
    int index = entry_choice(reader, name, "name", names);
    if (index < 0)
        return (struct entry){0};
    const struct embedded_file *file = files[index];
    struct json_doc *doc = json_parse(file->path, file->data, file->size, reader->diag);
    *ARENA_PUSH(&reader->scratch, reader->docs, reader->doc_count) = doc;
    reader->failed = !doc;
    return (struct entry){doc, doc ? json_root(doc) : NULL};
}

static bool layer_inherits(struct host_reader *reader, struct entry layer, const char *key)
{
    struct entries left_out =
        entry_children(reader, OPTIONAL_KEY(layer, "without"), JSON_ARRAY, HOST_MAX_ROWS);
    for (size_t i = 0; i < left_out.count; i++) {
        if (holds(reader, left_out.items[i], JSON_STRING) &&
            text_equal_nocase(left_out.items[i].item->valuestring, key))
            return false;
    }
    return true;
}

struct entries reader_values(struct host_reader *reader, const char *key)
{
    struct entries values = {0};
    for (size_t i = 0; i < reader->layers.count; i++) {
        struct entry value = OPTIONAL_KEY(reader->layers.items[i], key);
        if (value.item)
            *ARENA_PUSH(&reader->scratch, values.items, values.count) = value;
        if (!layer_inherits(reader, reader->layers.items[i], key))
            break;
    }
    return values;
}

struct entry reader_setting(struct host_reader *reader, const char *key)
{
    struct entries values = reader_values(reader, key);
    return values.count ? values.items[0] : (struct entry){0};
}

static int place_of(struct entries members, const char *name)
{
    for (size_t i = 0; i < members.count; i++) {
        if (text_equal_nocase(members.items[i].item->string, name))
            return (int)i;
    }
    return -1;
}

static void add_children(struct host_reader *reader, struct entries *all, struct entry parent,
                         int type, size_t most)
{
    if (!holds(reader, parent, type))
        return;
    size_t higher = all->count;
    for (const cJSON *item = parent.item->child; item && !reader->failed; item = item->next) {
        struct entry child = {parent.doc, item};
        int twin = type == JSON_OBJECT ? place_of(*all, item->string) : -1;
        if (type == JSON_OBJECT && (!*item->string || strlen(item->string) > MAX_NAME_BYTES))
            entry_fail(reader, child, "a name must have from 1 to %d characters", MAX_NAME_BYTES);
        else if (twin >= (int)higher)
            entry_fail(reader, child, "\"%s\" is given twice; keep one", item->string);
        else if (twin < 0 && all->count == most)
            entry_fail(reader, child, "there are too many; \"%s\" takes at most %zu",
                       parent.item->string, most);
        else if (twin < 0)
            *ARENA_PUSH(&reader->scratch, all->items, all->count) = child;
    }
}

struct entries entry_children(struct host_reader *reader, struct entry parent, int type,
                              size_t most)
{
    struct entries all = {0};
    add_children(reader, &all, parent, type, most);
    return all;
}

struct entries reader_gather(struct host_reader *reader, const char *key, int type, size_t most)
{
    struct entries all = {0};
    struct entries values = reader_values(reader, key);
    for (size_t i = 0; i < values.count; i++)
        add_children(reader, &all, values.items[i], type, most);
    return all;
}

int names_find(struct host_reader *reader, const char *const *names, struct entry at,
               const char *name, const char *what)
{
    for (int i = 0; names[i]; i++) {
        if (text_equal_nocase(names[i], name))
            return i;
    }
    struct suggestion near = {.wanted = name};
    struct name_list list = {.most = 20};
    for (size_t i = 0; names[i]; i++) {
        suggest_consider(&near, names[i]);
        name_list_add(&list, names[i]);
    }
    const char *known = arena_adopt(&reader->scratch, name_list_take(&list));
    if (near.best || !*known)
        entry_fail(reader, at, "there is no %s \"%.200s\"%s", what, name, suggest_hint(&near));
    else
        entry_fail(reader, at, "there is no %s \"%.200s\"; use one of: %s", what, name, known);
    return -1;
}

int entries_find(struct host_reader *reader, struct entries members, struct entry at,
                 const char *name, const char *what)
{
    if (reader->failed)
        return -1;
    const char **names = arena_alloc(&reader->scratch, members.count + 1, sizeof *names);
    for (size_t i = 0; i < members.count; i++)
        names[i] = members.items[i].item->string;
    return names_find(reader, names, at, name, what);
}

int entry_choice(struct host_reader *reader, struct entry entry, const char *what,
                 const char *const *names)
{
    const char *name = entry_name(reader, entry);
    return name ? names_find(reader, names, entry, name, what) : -1;
}

const char *entry_text(struct host_reader *reader, struct entry entry, size_t most)
{
    if (!holds(reader, entry, JSON_STRING))
        return NULL;
    const char *text = text_trim(arena_strdup(&reader->host->arena, entry.item->valuestring));
    if (!*text || strlen(text) > most)
        entry_fail(reader, entry, "this text must have from 1 to %zu characters", most);
    return reader->failed ? NULL : text;
}

const char *entry_name(struct host_reader *reader, struct entry entry)
{
    return entry_text(reader, entry, MAX_NAME_BYTES);
}

uint32_t entry_hex(struct host_reader *reader, struct entry entry, uint32_t max, uint32_t fallback)
{
    if (cJSON_IsNumber(entry.item))
        entry_fail(reader, entry, "write this in hexadecimal and in quotes, as in \"7F\"");
    const char *text = entry_name(reader, entry);
    uint32_t value = 0;
    return text && entry_check(reader, entry, parse_hex(text, max, &value, reader->diag))
               ? value
               : fallback;
}

void entry_range(struct host_reader *reader, struct entry entry, uint16_t *first, uint16_t *last)
{
    const char *text = entry_name(reader, entry);
    if (!text)
        return;
    const char *dash = strchr(text, '-');
    uint32_t from = 0;
    uint32_t to = 0;
    struct diag ignored;
    if (!dash ||
        !parse_hex(arena_strndup(&reader->scratch, text, (size_t)(dash - text)), UINT16_MAX, &from,
                   &ignored) ||
        !parse_hex(dash + 1, UINT16_MAX, &to, &ignored) || from > to) {
        entry_fail(reader, entry, "\"%s\" is not a range of addresses; write as in \"8000-BFFF\"",
                   text);
        return;
    }
    *first = (uint16_t)from;
    *last = (uint16_t)to;
}

int entry_int(struct host_reader *reader, struct entry entry, int min, int max, int fallback)
{
    if (!holds(reader, entry, JSON_NUMBER | JSON_STRING))
        return fallback;
    double number = entry.item->valuedouble;
    if (cJSON_IsString(entry.item))
        entry_check(reader, entry, parse_number(entry.item->valuestring, &number, reader->diag));
    if (!(number >= min && number <= max) || number != (int)number)
        entry_fail(reader, entry, "this must be a whole number from %d to %d", min, max);
    return reader->failed ? fallback : (int)number;
}

bool entry_flag(struct host_reader *reader, struct entry entry, bool fallback)
{
    return holds(reader, entry, JSON_BOOL) ? cJSON_IsTrue(entry.item) : fallback;
}
