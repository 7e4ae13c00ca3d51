#include "cli/json_stream.h"

#include "base/text/escape.h"
#include "base/text/utf8.h"

#include <stdio.h>
#include <string.h>

/*
 * cJSON copies bytes as they are. But JSON must be UTF-8 even if a file's name is not, and it often
 * goes to a terminal. In strings, cJSON has spelt out the controls below a space.
 */
static void put_utf8(const char *text)
{
    const char *unwritten = text;
    for (const char *next = text; *next;) {
        const char *start = next;
        uint32_t character = utf8_next(&next);
        if (character <= '~' || (character != UTF8_INVALID && !character_is_unprintable(character)))
            continue;
        fwrite(unwritten, 1, (size_t)(start - unwritten), stdout);
        printf("\\u%04x", character == UTF8_INVALID ? 0xFFFD : character);
        unwritten = next;
    }
    fputs(unwritten, stdout);
}

static char *must_print(const cJSON *object)
{
    char *text = cJSON_Print(object);
    if (!text)
        abort();
    return text;
}

void json_print(const cJSON *object)
{
    char *text = must_print(object);
    put_utf8(text);
    putchar('\n');
    cJSON_free(text);
}

void json_print_with_list(struct call *call, const char *key, size_t count, json_item_fn *item,
                          void *context)
{
    if (!call->json)
        return;
    char *head = must_print(call->result);
    head[strlen(head) - strlen("\n}")] = '\0';
    put_utf8(head);
    cJSON_free(head);
    printf(",\n\t\"%s\":\t[", key);
    struct strbuf text = {0};
    for (size_t i = 0; i < count && !ferror(stdout); i++) {
        strbuf_clear(&text);
        strbuf_append(&text, i ? ",\n\t\t" : "\n\t\t");
        item(context, i, &text);
        put_utf8(text.data);
    }
    strbuf_finish(&text);
    fputs("\n\t]\n}\n", stdout);
    call->result_printed = true;
}
