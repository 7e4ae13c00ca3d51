/* "ports": the card answers where it should, and collides with nobody. */
#include "verify/checks/kind.h"

#include "verify/port_list.h"
#include "verify/ports.h"

#include <string.h>

enum {
    MOST_LISTED = 8
};

/* Ports, or pages of memory. */
struct place_set {
    bool given;
    struct byte_set places;
};

/* Where the card should answer, in one of the Z80's two address spaces. */
struct decode {
    bool in_memory;
    struct place_set write, read, only;
};

struct ports_spec {
    struct decode ports, memory;
};

static bool read_set(struct plan_reader *reader, const cJSON *list, bool in_memory,
                     struct place_set *set)
{
    set->given = list != NULL;
    FOR_EACH_ENTRY (item, list) {
        if (!json_expect(reader->doc, item, JSON_STRING, reader->diag))
            return false;
        if (!(in_memory ? page_list_parse : port_list_parse)(item->valuestring, &set->places,
                                                             reader->diag))
            return plan_locate(reader, item);
    }
    return true;
}

static bool read_decode(struct plan_reader *reader, const cJSON *object, struct decode *decode)
{
    return read_set(reader, json_member(object, "write"), decode->in_memory, &decode->write) &&
           read_set(reader, json_member(object, "read"), decode->in_memory, &decode->read) &&
           read_set(reader, json_member(object, "only"), decode->in_memory, &decode->only);
}

static bool read_ports(struct plan_reader *reader, const cJSON *check, void *context)
{
    struct ports_spec *spec = context;
    const cJSON *object = json_member(check, "ports");
    if (!plan_check_keys(reader, object, JSON_KEYS("write", "read", "only", "memory")) ||
        !read_decode(reader, object, &spec->ports))
        return false;
    const cJSON *memory = json_member(object, "memory");
    spec->memory.in_memory = true;
    return !memory || (plan_check_keys(reader, memory, JSON_KEYS("write", "read", "only")) &&
                       read_decode(reader, memory, &spec->memory));
}

static bool is_exact(const struct decode *decode)
{
    return decode->write.given || decode->read.given;
}

static const char *spell(struct trial *trial, bool in_memory, const struct byte_set *set)
{
    struct strbuf text = {0};
    if (in_memory) {
        byte_set_pages(set, &text);
    } else if (byte_set_count(set) > MOST_LISTED) {
        strbuf_printf(&text, "%u ports (", byte_set_count(set));
        byte_set_patterns(set, &text);
        strbuf_append(&text, ")");
    } else {
        byte_set_list(set, &text);
    }
    return trial_keep(trial, &text);
}

static const char *instruction_at(struct trial *trial, bool in_memory, enum port_access access,
                                  unsigned place)
{
    if (in_memory)
        return trial_text(trial, access == PORT_WRITE ? "LD (%02X00),A" : "LD A,(%02X00)", place);
    return trial_text(trial, access == PORT_WRITE ? "OUT (%02X),A" : "IN A,(%02X)", place);
}

static void judge_exact(struct trial *trial, const struct decode *decode, enum port_access access,
                        const struct byte_set *found, const char *command)
{
    const struct place_set *wanted = access == PORT_WRITE ? &decode->write : &decode->read;
    struct check_failure *failure =
        wanted->given && !byte_set_equal(&wanted->places, found) ? trial_fail(trial) : NULL;
    if (!failure)
        return;
    unsigned place = 0;
    while (byte_set_has(found, place) == byte_set_has(&wanted->places, place))
        place++;
    bool in_memory = decode->in_memory;
    *failure = (struct check_failure){
        .expected =
            trial_text(trial, "the card %s %s%ss at %s", access == PORT_WRITE ? "takes" : "answers",
                       in_memory ? "memory " : "", port_access_name(access),
                       spell(trial, in_memory, &wanted->places)),
        .observed = trial_text(trial, "at %s", spell(trial, in_memory, found)),
        .instruction = instruction_at(trial, in_memory, access, place),
        .command = command,
    };
}

/* Returns whether the card answers only where it may. */
static bool judge_only(struct trial *trial, const struct decode *decode,
                       const struct access_sets *answers, const char *command)
{
    const struct byte_set *only = &decode->only.places;
    struct byte_set found = answers->write;
    byte_set_join(&found, &answers->read);
    if (!decode->only.given || byte_set_within(&found, only))
        return true;
    unsigned place = 0;
    while (!byte_set_has(&found, place) || byte_set_has(only, place))
        place++;
    bool in_memory = decode->in_memory;
    struct check_failure *failure = trial_fail(trial);
    if (failure)
        *failure = (struct check_failure){
            .expected = trial_text(trial, "no answer %soutside %s", in_memory ? "in memory " : "",
                                   spell(trial, in_memory, only)),
            .observed = trial_text(trial, "answers at %s", spell(trial, in_memory, &found)),
            .instruction = instruction_at(
                trial, in_memory, byte_set_has(&answers->write, place) ? PORT_WRITE : PORT_READ,
                place),
            .command = command,
        };
    return false;
}

static void judge_decode(struct trial *trial, const struct decode *decode,
                         const struct access_sets *answers, const char *command)
{
    /* Places that should not answer at all need not be reported a second time. */
    if (!judge_only(trial, decode, answers, command))
        return;
    judge_exact(trial, decode, PORT_WRITE, &answers->write, command);
    judge_exact(trial, decode, PORT_READ, &answers->read, command);
}

static bool same_cause(const struct port_conflict *a, const struct port_conflict *b)
{
    return a->kind == b->kind && a->access == b->access && strcmp(a->device, b->device) == 0;
}

/* "writes alias vdp (BE, BF), sound (FE, FF)", on a line of its own. */
static void list_conflicts(struct strbuf *out, const struct ports_report *report,
                           enum conflict_kind kind, enum port_access access)
{
    static const char *const verbs[] = {[CONFLICT_ALIAS] = "alias",
                                        [CONFLICT_CONTENTION] = "contend with",
                                        [CONFLICT_MASKED] = "are masked by"};
    bool begun = false;
    for (size_t i = 0; i < report->conflict_count; i++) {
        const struct port_conflict *conflict = &report->conflicts[i];
        struct byte_set ports = {0};
        for (size_t k = 0; k < report->conflict_count; k++) {
            if (same_cause(conflict, &report->conflicts[k]))
                byte_set_add(&ports, report->conflicts[k].port);
        }
        if (conflict->kind != kind || conflict->access != access ||
            conflict->port != byte_set_first(&ports))
            continue;
        if (!begun)
            strbuf_printf(out, "%s%ss %s", out->length ? "\n" : "", port_access_name(access),
                          verbs[kind]);
        strbuf_printf(out, "%s %s (", begun ? "," : "", conflict->device);
        byte_set_list(&ports, out);
        strbuf_append(out, ")");
        begun = true;
    }
}

static bool is_about_a_conflict(const struct ports_remark *remark)
{
    for (enum conflict_kind kind = CONFLICT_ALIAS; kind <= CONFLICT_MASKED; kind++) {
        if (strcmp(remark->kind, conflict_kind_name(kind)) == 0)
            return true;
    }
    return false;
}

static const char *describe_conflicts(struct trial *trial, const struct ports_report *report)
{
    struct strbuf text = {0};
    for (enum conflict_kind kind = CONFLICT_ALIAS; kind <= CONFLICT_MASKED; kind++) {
        list_conflicts(&text, report, kind, PORT_WRITE);
        list_conflicts(&text, report, kind, PORT_READ);
    }
    return trial_keep(trial, &text);
}

static void judge_conflicts(struct trial *trial, const struct ports_report *report,
                            const char *command)
{
    /* With conflicts in memory too, the remarks tell of them all. */
    bool lists_ports = report->conflict_count && !report->memory_conflict_count;
    const struct port_conflict *first = lists_ports ? report->conflicts : NULL;
    struct check_failure *failure = first ? trial_fail(trial) : NULL;
    if (failure)
        *failure = (struct check_failure){
            .expected = "no conflict",
            .observed = describe_conflicts(trial, report),
            .instruction = instruction_at(trial, false, first->access, first->port),
            .command = command,
        };
    for (size_t i = 0; i < report->remark_count; i++) {
        const struct ports_remark *remark = &report->remarks[i];
        bool listed = lists_ports && is_about_a_conflict(remark);
        bool further = remark->severity == SEVERITY_ERROR && !listed;
        failure = further ? trial_fail(trial) : NULL;
        if (failure)
            *failure = (struct check_failure){
                .expected = is_about_a_conflict(remark) ? "no conflict" : "no error",
                .observed = trial_text(trial, "%s", remark->text),
                .command = command,
            };
    }
}

static void note_coverage(struct trial *trial, const struct ports_spec *spec,
                          const struct ports_report *report)
{
    bool passes = trial->status == CHECK_PASS;
    trial_note(trial, "Writes: %s; reads: %s", spell(trial, false, &report->write),
               spell(trial, false, &report->read));
    if (byte_set_count(&report->pages.write) || byte_set_count(&report->pages.read))
        trial_note(trial, "In memory, writes: %s; reads: %s",
                   spell(trial, true, &report->pages.write),
                   spell(trial, true, &report->pages.read));
    for (size_t i = 0; i < report->remark_count; i++) {
        const struct ports_remark *remark = &report->remarks[i];
        if (remark->is_gap || (passes && remark->is_doubt))
            trial_note_gap(trial, remark->text);
        else if (passes && remark->severity == SEVERITY_WARNING)
            trial_note(trial, "%s", remark->text);
    }
    if (passes && !report->example_count && !report->remark_count && !is_exact(&spec->ports) &&
        !is_exact(&spec->memory))
        trial_note_gap(trial, "The card answers no bus cycle, so it had nothing to collide with");
}

static void run_ports(const void *context, struct trial *trial)
{
    const struct ports_spec *spec = context;
    if (!trial_needs_connector(trial))
        return;
    struct diag diag;
    struct ports_config config = {.computer = trial->setup.computer,
                                  .memory = is_exact(&spec->memory) || spec->memory.only.given ||
                                            ports_hears_memory(trial->setup.computer.netlist)};
    struct ports_report *report = ports_survey(&config, &diag);
    if (!report) {
        trial_give_up(trial, diag.message);
        return;
    }
    trial->plays_cycles = true;
    struct strbuf begun = command_begin(trial, "ports");
    if (config.memory)
        command_word(&begun, "--memory");
    const char *command = command_end(trial, &begun, true);
    judge_decode(trial, &spec->ports, &(struct access_sets){report->write, report->read}, command);
    judge_decode(trial, &spec->memory, &report->pages, command);
    judge_conflicts(trial, report, command);
    trial_judge_findings(trial, &report->findings, SEVERITY_ERROR, command);
    trial_keep_findings(trial, &report->findings);
    note_coverage(trial, spec, report);
    ports_report_destroy(report);
}

static const char *const keys[] = {"ports", NULL};

const struct check_kind ports_check = {
    .keys = keys, .spec_size = sizeof(struct ports_spec), .read = read_ports, .run = run_ports};
