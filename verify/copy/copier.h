/* What the steps of a copy share. */
#ifndef SIDEPORT_VERIFY_COPY_COPIER_H
#define SIDEPORT_VERIFY_COPY_COPIER_H

#include "os/files/files.h"
#include "verify/copy/copy.h"

/* The board file or the plan, while it is being changed. */
struct document {
    const char *text; /* as it was; NULL for a plan that is not there */
    cJSON *root;
};

struct copier {
    const struct copy_config *config;
    const struct board_info *info;
    struct copy *copy;
    struct arena *arena; /* the copy's */
    struct diag *diag;
    struct document board, plan;
    struct folder_file *files; /* to go beside those two */
    size_t file_count;
    struct map file_by_name;
    const char **withheld; /* the paths of files that a shared copy no longer names */
    size_t withheld_count;
};

/* A member that is there keeps its place. Returns the value. */
cJSON *document_put(cJSON *object, const char *key, cJSON *value);

/* revise.c: names the revision, and writes it into both documents. */
bool copier_revise(struct copier *copier);
/* withhold.c: takes out of both documents whatever needs a ROM, a cartridge or a disk. */
void copier_withhold(struct copier *copier);
/* Whether a shared copy must do without this file. */
bool copier_withholds(const struct copier *copier, const char *path);
/* gather.c: lists the other files, and points the documents at those that move. */
bool copier_gather(struct copier *copier);

#endif
