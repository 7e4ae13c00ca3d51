
#include "os/system/system.h"

#include <string.h>

/* The root of a server's share may be spelt with a last slash or without. */
static bool same_folder(const char *a, const char *b)
{
    return path_spelt_alike(a, strlen(a) - !*path_name(a), b, strlen(b) - !*path_name(b));
}

/* `file` has no links in it. Hidden names are out, since `folder` may be someone's home. */
static bool lies_in(const char *folder, const char *file)
{
    char *real = path_real(folder);
    char *at = must_strdup(file);
    bool inside = false;
    while (real && !inside && *path_name(at) && *path_name(at) != '.' &&
           !path_facts(at).marked_hidden) {
        char *parent = path_folder(at);
        free(at);
        at = parent;
        inside = same_folder(at, real);
    }
    free(at);
    free(real);
    return inside;
}

static bool shares_server(const char *folder, const char *path)
{
    return path_spelt_alike(folder, path_share_length(folder), path, path_share_length(path));
}

/* Whether that holds of the fence's own folder or of a trusted one. */
static bool any_folder(const struct fence *fence, bool (*holds)(const char *, const char *),
                       const char *path)
{
    bool found = holds(fence->folder, path);
    const char *const *trusted = fence->surroundings ? fence->surroundings->trusted_folders : NULL;
    for (; trusted && *trusted && !found; trusted++)
        found = holds(*trusted, path);
    return found;
}

static bool fail_outside(const char *path, struct diag *diag)
{
    return diag_fail(diag,
                     "%s: a board or plan may not read hidden files, or outside its own folder; "
                     "copy the file there, or name the file's folder in SIDEPORT_TRUST",
                     path);
}

bool fence_allows(const struct fence *fence, const char *path, struct diag *diag)
{
    if (!fence || !fence->folder)
        return true;
    /* Windows would log in to a stranger's server just to learn that there is no such file. */
    if (path_share_length(path) && !any_folder(fence, shares_server, path))
        return fail_outside(path, diag);
    const enum path_kind kind = path_facts(path).kind;
    if (kind == PATH_ABSENT || kind == PATH_FOLDER)
        return true;
    if (kind != PATH_FILE)
        return diag_fail(diag, "%s: a board or plan may name only regular files", path);
    /* A WASI host may take "link/.." otherwise than we do, and so open another file. */
    char *file = path_real(path);
    const bool allowed = file && path_same_file(path, file) && any_folder(fence, lies_in, file);
    free(file);
    return allowed || fail_outside(path, diag);
}

unsigned char *fence_read(const struct fence *fence, const char *path, size_t limit, size_t *size,
                          struct diag *diag)
{
    return fence_allows(fence, path, diag) ? file_read(path, limit, size, diag) : NULL;
}
