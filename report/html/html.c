#include "report/html/html.h"

#include <string.h>

void html(struct strbuf *out, const char *markup, ...)
{
    va_list arguments;
    va_start(arguments, markup);
    for (const char *mark; (mark = strstr(markup, "%s")); markup = mark + 2) {
        strbuf_append_bytes(out, markup, (size_t)(mark - markup));
        escape_xml(out, va_arg(arguments, const char *));
    }
    va_end(arguments);
    strbuf_append(out, markup);
}
