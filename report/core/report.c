#include "report/core/core.h"

#include <stdlib.h>

void report_write(struct report_outlet *outlet, const char *bytes, size_t size)
{
    if (!outlet->wanted || size == 0)
        return;
    if (outlet->write)
        outlet->wanted = outlet->write(outlet->user, bytes, size);
    else
        strbuf_append_bytes(&outlet->kept, bytes, size);
}

const char *report_keep(struct report *report, char *text)
{
    const char *kept = text ? arena_strdup(&report->scratch, text) : NULL;
    free(text);
    return kept;
}

void report_discard(struct report *report)
{
    cJSON_Delete(report->json);
    report->json = cJSON_CreateObject();
    strbuf_clear(&report->text_outlet.kept);
    report->has_text = report->gap_owed = false;
}

void report_finish(struct report *report)
{
    cJSON_Delete(report->json);
    strbuf_finish(&report->text_outlet.kept);
    strbuf_finish(&report->json_outlet.kept);
    json_destroy(report->reread);
    strbuf_finish(&report->messages);
    arena_finish(&report->scratch);
}
