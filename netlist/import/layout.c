#include "netlist/import/layout.h"

#include "base/core/memory.h"
#include "base/core/strbuf.h"
#include "netlist/import/labels.h"

#include <string.h>

#define FLOW_INDENT 6

struct page {
    struct strbuf out;
    size_t line_start;
};

static void new_line(struct page *page, size_t indent)
{
    strbuf_append_char(&page->out, '\n');
    page->line_start = page->out.length;
    strbuf_repeat(&page->out, " ", indent);
}

static void put_scalar(struct page *page, const cJSON *item)
{
    char *text = cJSON_PrintUnformatted(item);
    strbuf_append(&page->out, text ? text : "null");
    cJSON_free(text);
}

static void put_key(struct page *page, const cJSON *member)
{
    const cJSON key = {.type = cJSON_String, .valuestring = member->string};
    put_scalar(page, &key);
    strbuf_append(&page->out, ": ");
}

/* Roughly; it stops counting once a line is full. */
static size_t width_of(const cJSON *item)
{
    size_t width = item->string ? strlen(item->string) + 4 : 0;
    width += cJSON_IsString(item) ? strlen(item->valuestring) + 2 : 4;
    for (const cJSON *child = item->child; child && width < LAYOUT_WIDTH; child = child->next)
        width += width_of(child) + 2;
    return width;
}

static void put_flowing(struct page *page, const cJSON *item)
{
    bool is_object = cJSON_IsObject(item);
    if (!is_object && !cJSON_IsArray(item)) {
        put_scalar(page, item);
        return;
    }
    strbuf_append(&page->out, is_object ? "{" : "[");
    for (const cJSON *child = item->child; child; child = child->next) {
        if (child != item->child) {
            strbuf_append_char(&page->out, ',');
            if (page->out.length - page->line_start + width_of(child) + 3 > LAYOUT_WIDTH)
                new_line(page, FLOW_INDENT);
            else
                strbuf_append_char(&page->out, ' ');
        }
        if (is_object)
            put_key(page, child);
        put_flowing(page, child);
    }
    strbuf_append(&page->out, is_object ? "}" : "]");
}

static void put_lined(struct page *page, const cJSON *object, size_t indent)
{
    strbuf_append_char(&page->out, '{');
    for (const cJSON *member = object->child; member; member = member->next) {
        new_line(page, indent + 2);
        put_key(page, member);
        if (indent == 0 && cJSON_IsObject(member) && !label_among(member->string, "supplies"))
            put_lined(page, member, indent + 2);
        else
            put_flowing(page, member);
        strbuf_append(&page->out, member->next ? "," : "");
    }
    new_line(page, indent);
    strbuf_append_char(&page->out, '}');
}

char *layout_board(const cJSON *root)
{
    struct page page = {0};
    put_lined(&page, root, 0);
    strbuf_append_char(&page.out, '\n');
    return strbuf_take(&page.out);
}
