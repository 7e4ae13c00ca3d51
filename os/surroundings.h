/*
 * What the library's user has said of the machine that it runs on. The library reads no environment
 * variable: whatever needs one of these is handed this struct. Any member may be NULL, for none.
 */
#ifndef SIDEPORT_OS_SURROUNDINGS_H
#define SIDEPORT_OS_SURROUNDINGS_H

#include <stdatomic.h>
#include <stdbool.h>

struct surroundings {
    const char *const *trusted_folders; /* that boards and plans may read from; ends with NULL */
    const char *program_path;           /* where other programs are looked for, spelt as PATH is */
    const char *temp_folder;            /* NULL: the system's usual one */
    const char *cache_folder;           /* for what is slow to make and safe to lose */
    bool has_display;                   /* a viewer could open a window */
    const atomic_bool *cancelled;       /* long work stops soon after this is set */
};

#endif
