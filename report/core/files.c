#include "report/core/files.h"

#include "report/core/json.h"
#include "report/core/print.h"

static cJSON *files_of(struct report *report)
{
    cJSON *files = cJSON_GetObjectItem(report->json, "files");
    return files ? files : cJSON_AddArrayToObject(report->json, "files");
}

void report_no_files_yet(struct report *report)
{
    files_of(report);
}

void report_file_quietly(struct report *report, const char *path)
{
    result_append_text(files_of(report), path);
}

void report_file(struct report *report, const char *path)
{
    if (!files_of(report)->child)
        print(report, "\n");
    print(report, "Wrote %s\n", path);
    report_file_quietly(report, path);
}
