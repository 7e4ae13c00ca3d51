#include "base/text/text.h"

void name_list_add(struct name_list *list, const char *name)
{
    if (list->most == 0 || list->count < list->most)
        strbuf_printf(&list->text, "%s%s", list->count ? ", " : "", name);
    list->count++;
}

char *name_list_take(struct name_list *list)
{
    if (list->most > 0 && list->count > list->most)
        strbuf_printf(&list->text, " and %zu more", list->count - list->most);
    return strbuf_take(&list->text);
}
