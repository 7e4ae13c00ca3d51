/* "ports": the card answers where it should, and collides with nobody. */
#include "verify/checks/kind.h"

#include "verify/port_list.h"
#include "verify/ports.h"

#include <string.h>

enum {
    MOST_LISTED = 8
};

struct port_set {
    bool given;
    struct byte_set ports;
};

struct ports_spec {
    struct port_set write, read, only;
};

static bool read_set(struct plan_reader *reader, const cJSON *list, struct port_set *set)
{
    set->given = list != NULL;
    FOR_EACH_ENTRY (item, list) {
        if (!json_expect(reader->doc, item, JSON_STRING, reader->diag))
            return false;
        if (!port_list_parse(item->valuestring, &set->ports, reader->diag))
            return plan_locate(reader, item);
    }
    return true;
}

static bool read_ports(struct plan_reader *reader, const cJSON *check, void *context)
{
    struct ports_spec *spec = context;
    const cJSON *object = json_member(check, "ports");
    return plan_check_keys(reader, object, JSON_KEYS("write", "read", "only")) &&
           read_set(reader, json_member(object, "write"), &spec->write) &&
           read_set(reader, json_member(object, "read"), &spec->read) &&
           read_set(reader, json_member(object, "only"), &spec->only);
}

static const char *spell(struct trial *trial, const struct byte_set *set)
{
    struct strbuf text = {0};
    if (byte_set_count(set) > MOST_LISTED) {
        strbuf_printf(&text, "%u ports (", byte_set_count(set));
        byte_set_patterns(set, &text);
        strbuf_append(&text, ")");
    } else {
        byte_set_list(set, &text);
    }
    return trial_keep(trial, &text);
}

static const char *instruction_at(struct trial *trial, enum port_access access, unsigned port)
{
    return trial_text(trial, access == PORT_WRITE ? "OUT (%02X),A" : "IN A,(%02X)", port);
}

static void judge_exact(struct trial *trial, enum port_access access, const struct port_set *wanted,
                        const struct byte_set *found, const char *command)
{
    struct check_failure *failure =
        wanted->given && !byte_set_equal(&wanted->ports, found) ? trial_fail(trial) : NULL;
    if (!failure)
        return;
    unsigned port = 0;
    while (byte_set_has(found, port) == byte_set_has(&wanted->ports, port))
        port++;
    const char *verb = access == PORT_WRITE ? "takes writes" : "answers reads";
    *failure = (struct check_failure){
        .expected = trial_text(trial, "the card %s at %s", verb, spell(trial, &wanted->ports)),
        .observed = trial_text(trial, "at %s", spell(trial, found)),
        .instruction = instruction_at(trial, access, port),
        .command = command,
    };
}

static void judge_only(struct trial *trial, const struct port_set *only,
                       const struct ports_report *report, const char *command)
{
    struct byte_set found = report->write;
    byte_set_join(&found, &report->read);
    unsigned port = 0;
    while (port < BYTE_VALUES && (!byte_set_has(&found, port) || byte_set_has(&only->ports, port)))
        port++;
    struct check_failure *failure = only->given && port < BYTE_VALUES ? trial_fail(trial) : NULL;
    if (failure)
        *failure = (struct check_failure){
            .expected = trial_text(trial, "no answer outside %s", spell(trial, &only->ports)),
            .observed = trial_text(trial, "answers at %s", spell(trial, &found)),
            .instruction = instruction_at(
                trial, byte_set_has(&report->write, port) ? PORT_WRITE : PORT_READ, port),
            .command = command,
        };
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
            .instruction = instruction_at(trial, first->access, first->port),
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

static const char *spell_pages(struct trial *trial, const struct byte_set *pages)
{
    struct strbuf text = {0};
    byte_set_pages(pages, &text);
    return trial_keep(trial, &text);
}

static void note_coverage(struct trial *trial, const struct ports_spec *spec,
                          const struct ports_report *report)
{
    bool passes = trial->status == CHECK_PASS;
    trial_note(trial, "Writes: %s; reads: %s", spell(trial, &report->write),
               spell(trial, &report->read));
    if (byte_set_count(&report->pages.write) || byte_set_count(&report->pages.read))
        trial_note(trial, "In memory, writes: %s; reads: %s",
                   spell_pages(trial, &report->pages.write),
                   spell_pages(trial, &report->pages.read));
    for (size_t i = 0; i < report->remark_count; i++) {
        const struct ports_remark *remark = &report->remarks[i];
        if (remark->is_gap || (passes && remark->is_doubt))
            trial_note_gap(trial, remark->text);
        else if (passes && remark->severity == SEVERITY_WARNING)
            trial_note(trial, "%s", remark->text);
    }
    if (passes && !report->example_count && !report->remark_count && !spec->write.given &&
        !spec->read.given)
        trial_note_gap(trial, "The card answers no bus cycle, so it had nothing to collide with");
}

static void run_ports(const void *context, struct trial *trial)
{
    const struct ports_spec *spec = context;
    if (!trial_needs_connector(trial))
        return;
    struct diag diag;
    struct ports_config config = {.computer = trial->setup.computer,
                                  .memory = ports_hears_memory(trial->setup.computer.netlist)};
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
    judge_only(trial, &spec->only, report, command);
    /* Ports that should not answer at all need not be reported a second time. */
    if (trial->status == CHECK_PASS) {
        judge_exact(trial, PORT_WRITE, &spec->write, &report->write, command);
        judge_exact(trial, PORT_READ, &spec->read, &report->read, command);
    }
    judge_conflicts(trial, report, command);
    trial_judge_findings(trial, &report->findings, SEVERITY_ERROR, command);
    trial_keep_findings(trial, &report->findings);
    note_coverage(trial, spec, report);
    ports_report_destroy(report);
}

static const char *const keys[] = {"ports", NULL};

const struct check_kind ports_check = {
    .keys = keys, .spec_size = sizeof(struct ports_spec), .read = read_ports, .run = run_ports};
