/*
 * Saves a board with the user's edits as a revision: in a new folder, with its plan, its firmware
 * and every file that they read, or else into the board's own files. What is saved has been loaded
 * once, and is judged as the board with those edits was. After a failure nothing has changed.
 */
#ifndef SIDEPORT_VERIFY_COPY_COPY_H
#define SIDEPORT_VERIFY_COPY_COPY_H

#include "verify/plan/plan.h"

#define COPY_DEFAULT_REVISION "mine"

struct copy_config {
    const struct board *board;     /* with no other card plugged in */
    const struct netlist *netlist; /* at the chosen revision, with the edits */
    const struct plan *plan;
    const char *folder;     /* absent or empty; NULL saves into the board's own files */
    const char *name;       /* of the new revision; NULL for a default */
    const char *rom_folder; /* whose files are never copied; may be NULL */
    bool is_shared; /* only what the board and its plan need goes into `folder`, and no image */
};

/* Starts as {0}. */
struct copy {
    const char *revision; /* the saved board's default; NULL if it has none */
    const char *from;     /* what that is made from; NULL for the bare wiring */
    bool is_new;          /* it was added */
    bool is_extended;     /* it was there, and the edits now follow its own */
    const char *original; /* added for the wiring of a board that had no revisions; or NULL */
    bool has_plan, can_dial;
    const char **files; /* the paths written */
    size_t file_count;
    const char **warnings;
    size_t warning_count;
    const char **left_out; /* of a shared copy: sentences on what it lacks, and so cannot judge */
    size_t left_out_count;
    struct arena arena;
};

/* Finish the copy either way. */
bool copy_save(struct copy *copy, const struct copy_config *config, struct diag *diag);
void copy_finish(struct copy *copy);

#endif
