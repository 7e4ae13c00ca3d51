/* Writes the user's edits into a board file as a revision, and makes the plan judge it alike. */
#include "verify/copy/copier.h"

#include <string.h>

#define ORIGINAL_REVISION "original"

/* Keys match in any letter case, and a null is as good as none. */
static cJSON *member(const cJSON *object, const char *key)
{
    cJSON *found = cJSON_IsObject(object) ? cJSON_GetObjectItem(object, key) : NULL;
    return cJSON_IsNull(found) ? NULL : found;
}

cJSON *document_put(cJSON *object, const char *key, cJSON *value)
{
    if (cJSON_GetObjectItem(object, key))
        cJSON_ReplaceItemInObject(object, key, value);
    else
        cJSON_AddItemToObject(object, key, value);
    return value;
}

/* Makes a list of a member that is absent, or is one value standing alone. */
static cJSON *list_at(cJSON *object, const char *key)
{
    cJSON *old = member(object, key);
    if (cJSON_IsArray(old))
        return old;
    cJSON *list = cJSON_CreateArray();
    if (old)
        cJSON_AddItemToArray(list, cJSON_Duplicate(old, true));
    return document_put(object, key, list);
}

static const struct revision *find_revision(const struct copier *copier, const char *name)
{
    return board_find_revision(copier->config->board, name, &(struct diag){0});
}

/* More edits may go into the owner's own latest revision, as long as no other rests on it. */
static bool can_extend(const struct copier *copier, const struct revision *revision)
{
    for (size_t i = 0; i < copier->info->revision_count; i++) {
        if (copier->info->revisions[i].parent == revision)
            return false;
    }
    const char *base = copier->config->netlist->revision;
    return !copier->config->folder && base && strcmp(base, revision->name) == 0;
}

/* "mine", or else "mine-2" and so on. */
static const char *free_name(struct copier *copier, const char *stem)
{
    const char *name = stem;
    for (int number = 2;; number++) {
        const struct revision *taken = find_revision(copier, name);
        if (!taken || can_extend(copier, taken))
            return name;
        name = arena_format(copier->arena, "%s-%d", stem, number);
    }
}

/* One byte of another encoding would make the whole file read as that. */
static bool check_utf8(const char *text, struct diag *diag)
{
    for (const char *at = text; *at;) {
        if (utf8_next(&at) == UTF8_INVALID)
            return diag_fail(diag, "\"%.100s\" is not UTF-8 text, so it cannot be saved", text);
    }
    return true;
}

static bool choose_name(struct copier *copier)
{
    struct copy *copy = copier->copy;
    const char *given = copier->config->name;
    copy->revision = given ? text_trim(arena_strdup(copier->arena, given))
                           : free_name(copier, COPY_DEFAULT_REVISION);
    if (!*copy->revision || strlen(copy->revision) > MAX_REVISION_NAME_LENGTH ||
        strpbrk(copy->revision, "*:"))
        return diag_fail(copier->diag, "--as: a revision's name has 1 to %d bytes, and no * or :",
                         MAX_REVISION_NAME_LENGTH);
    if (!check_utf8(copy->revision, copier->diag))
        return false;
    const struct revision *taken = find_revision(copier, copy->revision);
    copy->is_new = !taken;
    copy->is_extended = taken != NULL;
    copy->from = copier->config->netlist->revision;
    if (!taken)
        return true;
    copy->revision = taken->name;
    copy->from = taken->parent ? taken->parent->name : NULL;
    return can_extend(copier, taken) ||
           diag_fail(copier->diag,
                     "--as: the board has a revision \"%s\" already; choose another name",
                     taken->name);
}

static void write_revision(struct copier *copier)
{
    struct copy *copy = copier->copy;
    const struct netlist *netlist = copier->config->netlist;
    cJSON *revisions = member(copier->board.root, "revisions");
    if (!revisions)
        revisions = document_put(copier->board.root, "revisions", cJSON_CreateObject());
    /* Without this, no --rev could lead back to the nets as they are written. */
    if (!revisions->child && netlist->edit_count &&
        !text_equal_nocase(copy->revision, ORIGINAL_REVISION)) {
        copy->original = copy->from = ORIGINAL_REVISION;
        list_at(cJSON_AddObjectToObject(revisions, copy->original), "edits");
    }
    cJSON *revision = member(revisions, copy->revision);
    if (!revision)
        revision = cJSON_AddObjectToObject(revisions, copy->revision);
    if (copy->is_new && copy->from)
        cJSON_AddStringToObject(revision, "from", copy->from);
    cJSON *edits = list_at(revision, "edits");
    for (size_t i = 0; i < netlist->edit_count; i++)
        cJSON_AddItemToArray(edits, cJSON_CreateString(netlist->edits[i]));
}

/* A plan may write a revision's name as a number, with spaces or in another case. */
static bool names_base(struct copier *copier, const cJSON *item)
{
    const char *base = copier->config->netlist->revision;
    const char *name = cJSON_IsString(item)
                           ? text_trim(arena_strdup(copier->arena, item->valuestring))
                           : arena_format(copier->arena, "%.15g", item->valuedouble);
    return base && text_equal_nocase(name, base);
}

static bool lists_base(struct copier *copier, const cJSON *names)
{
    if (!cJSON_IsArray(names))
        return names && names_base(copier, names);
    const cJSON *item = names->child;
    while (item && !names_base(copier, item))
        item = item->next;
    return item != NULL;
}

static void list_revision(const struct copier *copier, cJSON *object, const char *key)
{
    cJSON_AddItemToArray(list_at(object, key), cJSON_CreateString(copier->copy->revision));
}

/* What is accepted on a revision stays so under edits. */
static void carry_accepted(struct copier *copier, const cJSON *owner)
{
    cJSON *accepted = member(owner, "accepted");
    const bool is_list = cJSON_IsArray(accepted);
    for (cJSON *entry = is_list ? accepted->child : accepted; entry;
         entry = is_list ? entry->next : NULL) {
        if (lists_base(copier, member(entry, "revisions")))
            list_revision(copier, entry, "revisions");
    }
}

/* Edits void every known failure, even one of all revisions. Without edits the marks still hold. */
static void carry_known(struct copier *copier, cJSON *known)
{
    const struct netlist *netlist = copier->config->netlist;
    const cJSON *own = netlist->revision ? member(known, netlist->revision) : NULL;
    if (own && !netlist->edit_count)
        cJSON_AddItemToObject(known, copier->copy->revision, cJSON_Duplicate(own, true));
    cJSON *all = member(known, "*");
    if (!all || (!netlist->edit_count && !lists_base(copier, member(all, "except"))))
        return;
    if (!cJSON_IsObject(all)) {
        cJSON *mark = cJSON_CreateObject();
        cJSON_AddItemToObject(mark, "reason", cJSON_Duplicate(all, true));
        all = document_put(known, "*", mark);
    }
    list_revision(copier, all, "except");
}

static void drop(cJSON *parent, cJSON *item, size_t *count)
{
    cJSON_Delete(cJSON_DetachItemViaPointer(parent, item));
    ++*count;
}

static void drop_accepted(cJSON *owner, size_t *count)
{
    cJSON *accepted = member(owner, "accepted");
    if (member(accepted, "revisions")) {
        drop(owner, accepted, count);
        return;
    }
    for (cJSON *entry = accepted ? accepted->child : NULL, *next; entry; entry = next) {
        next = entry->next;
        if (member(entry, "revisions"))
            drop(accepted, entry, count);
    }
}

/* Only a board with no revisions may borrow a plan that names some. They do not apply to it. */
static bool drop_borrowed_marks(struct copier *copier)
{
    size_t count = 0;
    const cJSON *checks = member(copier->plan.root, "checks");
    drop_accepted(copier->plan.root, &count);
    for (cJSON *check = checks ? checks->child : NULL; check; check = check->next) {
        drop_accepted(check, &count);
        cJSON *known = member(check, "known");
        for (cJSON *mark = known ? known->child : NULL, *next; mark; mark = next) {
            next = mark->next;
            if (strcmp(mark->string, "*") != 0)
                drop(known, mark, &count);
            else if (member(mark, "except"))
                drop(mark, member(mark, "except"), &count);
        }
    }
    return count == 0 || copier->config->folder ||
           diag_fail(copier->diag,
                     "%s speaks of another board's revisions, and would not fit this board once it "
                     "has one of its own; save a copy with -o FOLDER",
                     copier->config->plan->path);
}

static void revise_plan(struct copier *copier)
{
    const cJSON *checks = member(copier->plan.root, "checks");
    carry_accepted(copier, copier->plan.root);
    for (const cJSON *check = checks ? checks->child : NULL; check; check = check->next) {
        carry_accepted(copier, check);
        carry_known(copier, member(check, "known"));
    }
}

/* A board without a name goes by its file's, which a copy would change. */
static void keep_name(const struct copier *copier)
{
    cJSON *root = copier->board.root;
    const char *name = cJSON_GetStringValue(member(root, "name"));
    if (!copier->config->folder || (name && *name) ||
        strcmp(copier->info->name, BOARD_FILE_NAME) == 0)
        return;
    cJSON *item = document_put(root, "name", cJSON_CreateString(copier->info->name));
    while (root->child != item && root->child->next != item) /* it goes second, after the format */
        cJSON_AddItemToArray(root, cJSON_DetachItemViaPointer(root, root->child->next));
}

bool copier_revise(struct copier *copier)
{
    struct copy *copy = copier->copy;
    const struct netlist *netlist = copier->config->netlist;
    for (size_t i = 0; i < netlist->edit_count; i++) {
        if (!check_utf8(netlist->edits[i], copier->diag))
            return false;
    }
    copy->revision = netlist->revision;
    if (netlist->edit_count || copier->config->name) {
        if (!choose_name(copier))
            return false;
        write_revision(copier);
    }
    if (copy->is_new && !copier->info->revision_count && !drop_borrowed_marks(copier))
        return false;
    if (copy->is_new)
        revise_plan(copier);
    if (copy->revision)
        document_put(copier->board.root, "default_revision", cJSON_CreateString(copy->revision));
    keep_name(copier);
    return true;
}
