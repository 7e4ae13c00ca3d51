#include "os/files/folder.h"

#include "base/core/memory.h"
#include "os/files/system.h"

#include <errno.h>
#include <string.h>

struct lister {
    struct listing *listing;
    const char *folder;
    size_t limit;
};

static bool add_name(void *context, const char *name)
{
    const struct lister *lister = context;
    struct listing *listing = lister->listing;
    if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
        *ARRAY_PUSH(listing->paths, listing->count) = path_join(lister->folder, name);
    return listing->count <= lister->limit;
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

bool folder_list(struct listing *listing, const char *folder, size_t limit, struct diag *diag)
{
    *listing = (struct listing){0};
    if (!folder_scan(folder, add_name, &(struct lister){listing, folder, limit}))
        return diag_fail(diag, "%s: %s", folder, system_error_text(errno));
    if (listing->count > 0)
        qsort((void *)listing->paths, listing->count, sizeof *listing->paths, compare_paths);
    return true;
}

void listing_finish(struct listing *listing)
{
    for (size_t i = 0; i < listing->count; i++)
        free(listing->paths[i]);
    free((void *)listing->paths);
    *listing = (struct listing){0};
}

bool folder_provide(const char *folder)
{
    char *parent = path_folder(folder);
    if (!path_exists(folder) && strlen(parent) < strlen(folder) && folder_provide(parent))
        folder_create(folder);
    free(parent);
    return path_is_folder(folder);
}
