#include "base/text/text.h"
#include "os/system/system.h"

#include <string.h>
#include <unistd.h>

bool path_exists(const char *path)
{
    return path_facts(path).kind != PATH_ABSENT;
}

bool path_is_folder(const char *path)
{
    return path_facts(path).kind == PATH_FOLDER;
}

bool path_has_extension(const char *path, const char *extension)
{
    const size_t length = strlen(path);
    const size_t tail = strlen(extension);
    return length >= tail && text_equal_nocase(path + length - tail, extension);
}

bool path_holds(const char *path, const char *extension)
{
    char *packed = must_format("%s.gz", extension);
    const bool holds = path_has_extension(path, extension) || path_has_extension(path, packed);
    free(packed);
    return holds;
}

static bool is_slash(char character)
{
    return character && strchr(PATH_SLASHES, character);
}

const char *path_name(const char *path)
{
    const char *start = path + path_drive_length(path);
    const char *name = start + strlen(start);
    while (name > start && !is_slash(name[-1]))
        name--;
    return name;
}

char *path_folder(const char *path)
{
    size_t length = (size_t)(path_name(path) - path);
    while (length > path_drive_length(path) + 1 && is_slash(path[length - 1]))
        length--;
    return length ? must_strndup(path, length) : must_strdup(".");
}

/* The slash is of the kind that the folder has last, so that a path is spelt as its user would. */
char *path_join(const char *folder, const char *name)
{
    if (is_slash(name[0]) || path_drive_length(name) || !*folder)
        return must_strdup(name);
    const char *last = path_name(folder);
    const char *slash = last > folder && last[-1] == '\\' ? "\\" : "/";
    return must_format("%s%s%s", folder, *last ? slash : "", name);
}

static void drop_extension(char *path)
{
    char *dot = strrchr(path, '.');
    if (dot && dot > path_name(path))
        *dot = '\0';
}

char *path_with_extension(const char *path, const char *extension)
{
    char *stem = must_strdup(path);
    if (path_has_extension(stem, ".gz"))
        drop_extension(stem);
    drop_extension(stem);
    char *result = must_format("%s%s", stem, extension);
    free(stem);
    return result;
}

bool facts_of_one_file(struct path_facts a, struct path_facts b)
{
    return a.number && a.number == b.number && a.volume == b.volume;
}

static bool spelt_alike(const char *a, const char *b)
{
    return path_spelt_alike(a, strlen(a), b, strlen(b));
}

/* Some network drives give their files no numbers. */
static bool is_one_file(const char *a, const char *b)
{
    const struct path_facts first = path_facts(a);
    const struct path_facts second = path_facts(b);
    if (first.kind == PATH_ABSENT || first.kind != second.kind)
        return false;
    if (first.number && second.number)
        return facts_of_one_file(first, second);
    char *a_real = path_real(a);
    char *b_real = path_real(b);
    const bool same = a_real && b_real && spelt_alike(a_real, b_real);
    free(a_real);
    free(b_real);
    return same;
}

bool path_same_file(const char *a, const char *b)
{
    if (path_exists(a) && path_exists(b))
        return path_facts(a).kind == PATH_FILE && is_one_file(a, b);
    char *a_target = path_follow_links(a);
    char *b_target = path_follow_links(b);
    char *a_folder = path_folder(a_target);
    char *b_folder = path_folder(b_target);
    const bool same =
        spelt_alike(path_name(a_target), path_name(b_target)) && is_one_file(a_folder, b_folder);
    free(a_folder);
    free(b_folder);
    free(a_target);
    free(b_target);
    return same;
}

bool path_is_standard_output(const char *path)
{
    const struct path_facts facts = path_facts(path);
    return facts.kind != PATH_DEVICE && facts_of_one_file(facts, descriptor_facts(STDOUT_FILENO));
}
