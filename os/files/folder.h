/* Listing folders and making them. */
#ifndef SIDEPORT_OS_FILES_FOLDER_H
#define SIDEPORT_OS_FILES_FOLDER_H

#include "base/core/diag.h"
#include "os/surroundings.h"

#include <stddef.h>

struct listing {
    char **paths; /* the folder's, joined with each name; in the order of their bytes */
    size_t count;
};

/* Stops at one past the `limit`, so a greater `count` means too many. Empty after a failure. */
bool folder_list(struct listing *listing, const char *folder, size_t limit, struct diag *diag);
void listing_finish(struct listing *listing);

/* Makes it, and those above it, for the user alone. True if it is there afterwards. */
bool folder_provide(const char *folder);

/* A new private folder, or NULL. Its path is absolute, and so right for a program run elsewhere. */
char *temp_folder_create(const struct surroundings *surroundings, struct diag *diag);
/* Removes the folder with all it holds, and frees the string. Accepts NULL. */
void temp_folder_destroy(char *folder);
/* Frees the string alone, for a folder that another program has taken over. */
void temp_folder_release(char *folder);

#endif
