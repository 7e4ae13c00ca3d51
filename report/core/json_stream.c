#include "report/core/json_stream.h"

#include "base/text/escape.h"
#include "base/text/utf8.h"

#include <stdio.h>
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

char *json_spell(const cJSON *value)
{
    return cJSON_Print(value);
}

void report_write_json(struct report *report)
{
    if (report->json_written || !is_wanted(report))
        return;
    char *text = json_spell(report->json);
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
    char *head = json_spell(report->json);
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
    report->json_written = true;
}
