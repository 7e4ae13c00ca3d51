#include "os/files/fence.h"

#include "base/core/memory.h"
#include "base/text/text.h"
#include "os/files/file.h"

#include <string.h>
#include <sys/stat.h>

#define TRUST_VARIABLE "SIDEPORT_TRUST"

/* `file` has no links in it. Hidden names are out, since `folder` may be someone's home. */
static bool lies_in(const char *folder, const char *file)
{
    char *real = realpath(folder, NULL);
    char *prefix = real ? path_join(real, "") : NULL;
    const bool inside =
        prefix && text_starts_with(file, prefix) && !strstr(file + strlen(prefix) - 1, "/.");
    free(prefix);
    free(real);
    return inside;
}

static bool is_trusted(const char *file)
{
    const char *list = getenv(TRUST_VARIABLE);
    bool trusted = false;
    while (list && *list && !trusted) {
        char *folder = must_strndup(list, strcspn(list, ":"));
        trusted = lies_in(folder, file);
        list += strlen(folder);
        list += *list == ':';
        free(folder);
    }
    return trusted;
}

bool fence_allows(const char *folder, const char *path, struct diag *diag)
{
    struct stat status;
    if (!folder || stat(path, &status) != 0 || S_ISDIR(status.st_mode))
        return true;
    if (!S_ISREG(status.st_mode))
        return diag_fail(diag, "%s: a board or plan may name only regular files", path);
    char *file = realpath(path, NULL);
    const bool allowed = file && (lies_in(folder, file) || is_trusted(file));
    free(file);
    return allowed ||
           diag_fail(diag,
                     "%s: a board or plan may not read hidden files, or outside its own folder; "
                     "copy the file there, or name the file's folder in " TRUST_VARIABLE,
                     path);
}
