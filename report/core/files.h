/* The files that a command has written. */
#ifndef SIDEPORT_REPORT_CORE_FILES_H
#define SIDEPORT_REPORT_CORE_FILES_H

#include "report/core/report.h"

/* Adds an empty "files", for a report that has the key even if nothing is written. */
void report_no_files_yet(struct report *report);
/* Adds the path to "files". */
void report_file_quietly(struct report *report, const char *path);
/* The same, and prints "Wrote PATH". The first of these lines begins a paragraph. */
void report_file(struct report *report, const char *path);

/* Says that GTKWave shows this file, which is not kept. */
void report_viewer(struct report *report, const char *path);

#endif
