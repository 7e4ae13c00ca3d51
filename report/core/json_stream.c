#include "report/core/core.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_wanted(const struct report *report)
{
    return report->json_outlet.wanted || (report->json_as_text && report->text_outlet.wanted);
}

static void put(struct report *report, const char *bytes, size_t size)
{
    report_write(&report->json_outlet, bytes, size);
    if (report->json_as_text)
        report_write(&report->text_outlet, bytes, size);
}

/*
 * cJSON copies bytes as they are. But JSON must be UTF-8 even if a file's name is not, and it often
 * goes to a terminal. In strings, cJSON has spelt out the controls below a space.
 */
static void put_utf8(struct report *report, const char *text)
{
    const char *unwritten = text;
    for (const char *next = text; *next;) {
        const char *start = next;
        uint32_t character = utf8_next(&next);
        if (character <= '~' || (character != UTF8_INVALID && !character_is_unprintable(character)))
            continue;
        char spelt[sizeof "\\u00000000"];
        snprintf(spelt, sizeof spelt, "\\u%04x", character == UTF8_INVALID ? 0xFFFD : character);
        put(report, unwritten, (size_t)(start - unwritten));
        put(report, spelt, strlen(spelt));
        unwritten = next;
    }
    put(report, unwritten, strlen(unwritten));
}

void report_write_json(struct report *report)
{
    if (report->json_written || !is_wanted(report))
        return;
    char *text = cJSON_Print(report->json);
    put_utf8(report, text);
    put_utf8(report, "\n");
    free(text);
    report->json_written = true;
}

void report_write_json_with_list(struct report *report, const char *key, size_t count,
                                 json_item_fn *item, void *context)
{
    if (!is_wanted(report))
        return;
    char *head = cJSON_Print(report->json);
    struct strbuf text = {0};
    strbuf_printf(&text, "%.*s,\n\t\"%s\":\t[", (int)(strlen(head) - strlen("\n}")), head, key);
    free(head);
    put_utf8(report, text.data);
    for (size_t i = 0; i < count && is_wanted(report); i++) {
        strbuf_clear(&text);
        strbuf_append(&text, i ? ",\n\t\t" : "\n\t\t");
        item(context, i, &text);
        put_utf8(report, text.data);
    }
    strbuf_finish(&text);
    put_utf8(report, "\n\t]\n}\n");
    report->json_written = report->json_lacks_list = true;
}

void add_place(cJSON *object, const struct diag *diag)
{
    const struct diag_place *place = &diag->place;
    result_add_text(object, "file", place->line ? place->file : NULL);
    result_add_number_if(object, "line", place->line, place->line > 0);
    result_add_number_if(object, "column", place->column, place->line > 0 && place->column > 0);
    result_add_text(object, "message", diag_tail(diag));
}

void report_error(struct report *report, const struct diag *diag)
{
    cJSON_AddStringToObject(report->json, "error", diag->message);
    if (diag->place.line > 0)
        add_place(cJSON_AddObjectToObject(report->json, "place"), diag);
}

/* As in a JSON Pointer, ~1 in a key stands for a slash and ~0 for a tilde. */
static const cJSON *step_into(const cJSON *node, const char **path)
{
    struct strbuf key = {0};
    for (++*path; **path && **path != '/'; ++*path) {
        bool is_escape = **path == '~' && ((*path)[1] == '0' || (*path)[1] == '1');
        strbuf_append_char(&key, !is_escape ? **path : *++*path == '1' ? '/' : '~');
    }
    const char *name = strbuf_text(&key);
    size_t digits = strspn(name, "0123456789");
    if (!cJSON_IsArray(node))
        node = cJSON_GetObjectItemCaseSensitive(node, name);
    else if (digits > 0 && digits < 10 && !name[digits])
        node = cJSON_GetArrayItem(node, (int)strtol(name, NULL, 10));
    else
        node = NULL;
    strbuf_finish(&key);
    return node;
}

char *report_value(struct report *report, const char *path)
{
    const struct strbuf *kept = &report->json_outlet.kept;
    if (report->json_lacks_list && kept->length > 0 && !report->reread)
        report->reread = json_parse("the report", kept->data, kept->length, &(struct diag){0});
    const cJSON *node = report->reread ? json_root(report->reread) : report->json;
    while (node && *path == '/')
        node = step_into(node, &path);
    if (!node || *path)
        return NULL;
    return cJSON_IsString(node) ? must_strdup(node->valuestring) : cJSON_Print(node);
}
