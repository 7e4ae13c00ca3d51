#include "report/core/core.h"

void report_no_files_yet(struct report *report)
{
    result_list(report->json, "files");
}

void report_file_quietly(struct report *report, const char *path)
{
    result_append_text(result_list(report->json, "files"), path);
}

void report_file(struct report *report, const char *path)
{
    if (!result_list(report->json, "files")->child)
        print_gap(report);
    print(report, "Wrote %s\n", path);
    report_file_quietly(report, path);
}

void report_viewer(struct report *report, const char *path)
{
    print(report, "\n");
    print_wrapped(report, STYLE_PLAIN, 0,
                  "GTKWave is opening %s, a temporary file. --vcd FILE keeps one.", path);
}
