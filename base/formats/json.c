/* Loading a document, and the places of its items. */
#include "base/formats/json.h"

#include "base/core/map.h"
#include "base/formats/json_scan.h"
#include "base/text/text.h"
#include "os/files/file.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

struct placed_item {
    const cJSON *item;
    struct json_place place;
};

struct json_doc {
    char *name;
    cJSON *root;
    struct placed_item *items; /* sorted by address */
    size_t count;
};

/* cJSON writes to a global on every parse, so parses take turns. */
static cJSON *parse_in_turn(const char *text)
{
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&turn);
    cJSON *root = cJSON_Parse(text);
    pthread_mutex_unlock(&turn);
    return root;
}

static int compare_addresses(const void *a, const void *b)
{
    const uintptr_t first = (uintptr_t)((const struct placed_item *)a)->item;
    const uintptr_t second = (uintptr_t)((const struct placed_item *)b)->item;
    return (first > second) - (first < second);
}

/* Visits the items in the order in which the scanner met them. */
static void place_items(struct json_doc *doc, cJSON *item, const struct json_place *places)
{
    doc->items[doc->count] = (struct placed_item){item, places[doc->count]};
    doc->count++;
    if (item->string) {
        const char *key = text_trim(item->string);
        memmove(item->string, key, strlen(key) + 1);
    }
    for (cJSON *child = item->child; child; child = child->next)
        place_items(doc, child, places);
}

static bool check_item(const struct json_doc *doc, const cJSON *item, struct diag *diag)
{
    if (cJSON_IsNumber(item) && !isfinite(item->valuedouble))
        return json_fail(doc, item, diag, "this number is too large");
    struct map key_lines = {0};
    bool ok = true;
    for (const cJSON *child = item->child; child && ok; child = child->next) {
        if (child->string && !map_add(&key_lines, child->string, json_place(doc, child).line))
            ok = json_fail(
                doc, child, diag,
                "duplicate key \"%s\", first given on line %zu; merge the two or rename one",
                child->string, map_get(&key_lines, child->string));
        else
            ok = check_item(doc, child, diag);
    }
    map_finish(&key_lines);
    return ok;
}

static bool build_tree(struct json_doc *doc, const char *text, struct diag *diag)
{
    size_t count = 0;
    struct json_place *places = json_scan(doc->name, text, &count, diag);
    if (!places)
        return false;
    doc->root = parse_in_turn(text);
    if (!doc->root) {
        free(places);
        return diag_fail(diag, "%s: not enough memory to read it", doc->name);
    }
    doc->items = must_alloc(count, sizeof *doc->items);
    place_items(doc, doc->root, places);
    free(places);
    qsort(doc->items, doc->count, sizeof *doc->items, compare_addresses);
    return check_item(doc, doc->root, diag);
}

struct json_doc *json_parse(const char *name, const void *bytes, size_t size, struct diag *diag)
{
    char *text = text_decode(name, bytes, size, diag);
    if (!text)
        return NULL;
    struct json_doc *doc = must_alloc(1, sizeof *doc);
    doc->name = must_strdup(name);
    if (!build_tree(doc, text, diag)) {
        json_destroy(doc);
        doc = NULL;
    }
    free(text);
    return doc;
}

struct json_doc *json_load(const char *path, struct diag *diag)
{
    size_t size = 0;
    unsigned char *bytes = file_read(path, JSON_MAX_BYTES, &size, diag);
    struct json_doc *doc = bytes ? json_parse(path, bytes, size, diag) : NULL;
    free(bytes);
    return doc;
}

void json_destroy(struct json_doc *doc)
{
    if (!doc)
        return;
    cJSON_Delete(doc->root);
    free(doc->items);
    free(doc->name);
    free(doc);
}

const cJSON *json_root(const struct json_doc *doc)
{
    return doc->root;
}

const char *json_name(const struct json_doc *doc)
{
    return doc->name;
}

struct json_place json_place(const struct json_doc *doc, const cJSON *item)
{
    const struct placed_item wanted = {.item = item};
    const struct placed_item *found =
        bsearch(&wanted, doc->items, doc->count, sizeof wanted, compare_addresses);
    return found ? found->place : wanted.place;
}

bool json_locate(const struct json_doc *doc, const cJSON *item, struct diag *diag)
{
    const struct json_place place = json_place(doc, item);
    if (place.line == 0)
        return diag_prefix(diag, "%s", doc->name);
    return diag_prefix(diag, "%s:%u:%u", doc->name, place.line, place.column);
}

bool json_fail(const struct json_doc *doc, const cJSON *item, struct diag *diag, const char *format,
               ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vfail(diag, format, arguments);
    va_end(arguments);
    return json_locate(doc, item, diag);
}
