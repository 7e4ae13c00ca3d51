/*
 * What the library knows of the system that it runs on, apart from files, programs and threads.
 */
#ifndef SIDEPORT_OS_OS_H
#define SIDEPORT_OS_OS_H

#include <stdatomic.h>
#include <stdbool.h>

/* ---- Shell: Where this system's users type commands. */

enum shell {
    SHELL_POSIX,
    SHELL_CMD, /* Windows's cmd.exe */
};

#ifdef _WIN32
#define SYSTEM_SHELL SHELL_CMD
#else
#define SYSTEM_SHELL SHELL_POSIX
#endif

/* ---- Surroundings
 * What the library's user has said of the machine that it runs on. The library reads no environment
 * variable: whatever needs one of these is handed this struct. Any member may be NULL, for none.
 */

struct surroundings {
    const char *const *trusted_folders; /* that boards and plans may read from; ends with NULL */
    const char *program_path;           /* where other programs are looked for, spelt as PATH is */
    const char *temp_folder;            /* NULL: the system's usual one */
    const char *cache_folder;           /* for what is slow to make and safe to lose */
    bool has_display;                   /* a viewer could open a window */
    const atomic_bool *cancelled;       /* long work stops soon after this is set */
};

#endif
