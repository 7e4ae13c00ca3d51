/*
 * Many variants of one card against a plan: its single faults, or every combination of some edits.
 * The results are the same for any number of threads or shards.
 */
#ifndef SIDEPORT_VERIFY_FAULTS_FAULTS_H
#define SIDEPORT_VERIFY_FAULTS_FAULTS_H

#include "verify/plan/plan.h"

/* ---- faults.c
 * Every single fault of a netlist, each spelt as the one edit that causes it.
 *
 * A fault's edit applies after whatever revision and edits made the netlist. Two faults' edits may
 * be applied together; put a removal last, as the other may name one of its pins. What changes
 * nothing is left out: opening a pin that is alone on its net, or bridging pins that share one. A
 * pad has no faults. The order depends on the netlist alone: by kind, then by reference and pin, or
 * by net.
 */

enum fault_kind {
    FAULT_OPEN,       /* "cut U2.4" */
    FAULT_STUCK_LOW,  /* "jumper /MATCH,GND" */
    FAULT_STUCK_HIGH, /* "jumper /MATCH,VCC" */
    FAULT_BRIDGE,     /* "jumper U2.4,U2.5": neighbours on a package or the connector */
    FAULT_MISSING,    /* "remove U3" */
    FAULT_KIND_COUNT,
};

struct fault {
    enum fault_kind kind;
    const char *edit;
    const char *meaning; /* "U2.4 is open" */
    struct pin_ref pin;  /* in the sound netlist: the one that is open, or one of the net or part */
    struct pin_ref neighbour; /* the other pin of a bridge */
};

struct fault_list {
    struct fault *faults;
    size_t count;
    struct arena arena;
};

/* The list holds no pointer into the netlist. */
struct fault_list faults_enumerate(const struct netlist *netlist);
/* The list that shards of the first edition count through, in which pads have faults too. */
struct fault_list faults_of_first_edition(const struct netlist *netlist);
void fault_list_finish(struct fault_list *list);
/* Whether they stand so near that solder can join them. */
bool pins_can_bridge(const struct part *part, size_t a, size_t b);

/* "open", "stuck low", "stuck high", "bridge" or "missing". */
const char *fault_kind_name(enum fault_kind kind);

/* ---- campaign.c
 * Tries many variants of a rig's card, on threads, beside that card itself: the baseline.
 *
 *     struct campaign campaign = {.rig = rig, .count = n, .describe = describe, .context = ...};
 *     if (campaign_run_baseline(&campaign, diag) && campaign_run(&campaign, diag))
 *         ... campaign_behaviour(&campaign.results, i)->statuses[k] ...
 *     campaign_finish(&campaign);
 *
 * Variants that behave alike share one behaviour, so each costs four bytes. The results are the
 * same at any number of jobs. A variant that cannot be built, stalls or oscillates is a result.
 */

/* What one variant did. */
struct behaviour {
    const char *problem; /* why it could not be built, and then no check has run; else NULL */
    const char *remark;  /* from `examine`; "" without */
    const enum check_status *statuses; /* one for each column of the rig */
    struct byte_set write, read; /* as in verify/ports/ports.h; empty unless `examine` fills them */
    size_t first;                /* the first variant that behaves so */
    size_t count;                /* how many do */
};

#define CAMPAIGN_NOT_TRIED UINT32_MAX

/* Starts as {0}. */
struct campaign_results {
    size_t count, check_count;
    uint32_t *kinds;              /* for each variant, an index into `behaviours` */
    struct behaviour *behaviours; /* in order of `first` */
    size_t behaviour_count;
    struct map known;
    struct arena arena;
};

struct campaign {
    const struct rig *rig;
    size_t count;
    /* Both are called on any thread, and must depend on their arguments alone. */
    void (*describe)(const void *context, size_t index, struct variant *variant); /* adds edits */
    /* After the checks of a variant that can be built: adds ports, or a remark. */
    void (*examine)(const void *context, struct specimen *specimen, struct behaviour *behaviour,
                    struct strbuf *remark);
    const void *context;
    /* Only variants whose index leaves this remainder are tried. 0 shards means all. */
    size_t shard, shard_count;

    struct matrix *baseline;              /* of one row */
    enum check_status *baseline_statuses; /* one for each column */
    struct campaign_results results;
};

/* Each fails only if it is interrupted. */
bool campaign_run_baseline(struct campaign *campaign, struct diag *diag);
bool campaign_run(struct campaign *campaign, struct diag *diag);
void campaign_finish(struct campaign *campaign); /* accepts a zeroed one */

/* The card as the user described it, with that variant's edits. */
struct variant campaign_variant(const struct campaign *campaign, size_t index);

static inline const struct behaviour *campaign_behaviour(const struct campaign_results *results,
                                                         size_t variant)
{
    return &results->behaviours[results->kinds[variant]];
}

/* Appends every member, for programs to read: "1E 1F 3E". */
void campaign_spell_ports(const struct byte_set *ports, struct strbuf *out);

/* Results can also be put together by hand: begin, record each variant once, and end. */
void campaign_results_begin(struct campaign_results *results, size_t count, size_t check_count);
void campaign_results_record(struct campaign_results *results, size_t variant,
                             const struct behaviour *behaviour);
void campaign_results_end(struct campaign_results *results);
void campaign_results_finish(struct campaign_results *results);

/* ---- visibility.c
 * Whether a fault shows outside the card, whatever the plan checks.
 *
 * The sound card and the faulty one are given the same bus cycles, from storage at 0 and at 1: all
 * that the card answers, every port, and a fixed random mix with resets. Every edge at the
 * connector and at headers is compared, and so are contacts, lines and lamps once they have come to
 * rest. Finding no difference is evidence and not proof, the more so for a card with much storage.
 */

struct visibility;

/* NULL if the card plugs into no host. Its netlist must outlive this. Threads may share it. */
struct visibility *visibility_create(const struct computer_config *sound);
void visibility_destroy(struct visibility *visibility); /* accepts NULL */

/* How many bus cycles each card is given. */
size_t visibility_cycles(const struct visibility *visibility);

/* If it shows, appends where it first did: "J1.16 differs in IN 1E". */
bool visibility_shows(const struct visibility *visibility, const struct netlist *faulty,
                      struct strbuf *where);

/* ---- coverage.c
 * What a plan catches of a card's single faults.
 *
 *     coverage_begin(&coverage, rig);
 *     ... run coverage.campaign, which tries each fault, and then ask coverage_verdict ...
 *     coverage_finish(&coverage);
 */

enum fault_verdict {
    VERDICT_DETECTED,
    VERDICT_ESCAPES, /* it shows outside the card, as the behaviour's remark says */
    VERDICT_HIDDEN,  /* nothing outside the card differed */
    VERDICT_UNKNOWN, /* there is no connector to look at, or the faulty board cannot be built */
    VERDICT_COUNT,
};

struct coverage {
    struct campaign campaign;
    struct fault_list list;        /* one for each variant */
    struct visibility *visibility; /* NULL without a connector */
};

/* The coverage must not move afterwards. */
void coverage_begin(struct coverage *coverage, const struct rig *rig, bool first_edition);
void coverage_finish(struct coverage *coverage);

/* Whether this check ran on both cards, with different results. */
bool coverage_catches(const struct coverage *coverage, const struct behaviour *behaviour,
                      size_t column);
/* How many checks do. */
size_t coverage_catchers(const struct coverage *coverage, const struct behaviour *behaviour);
enum fault_verdict coverage_verdict(const struct coverage *coverage, size_t fault);

/* ---- shard.c
 * One machine's share of a campaign, as JSON, and the merging of all shares.
 *
 * Shards merge only if they are of the same campaign. Their `origin` counts for that: the question,
 * and those options of the board's that the rig does not show, such as another card on the bus.
 * The baseline counts too, and must have run.
 *
 * A shard names its variants only by number. So one without "edition", which is of the first, needs
 * its campaign set up as it was then: by board_load_first_edition and faults_of_first_edition.
 */

#define SHARD_FORMAT "sideport-shard/1"
#define SHARD_MAX_COUNT 100000

/* Reads "I/N", where I is from 1 to N, into the campaign's `shard` and `shard_count`. */
bool shard_parse(const char *text, struct campaign *campaign, struct diag *diag);

/* False too for a file that is no shard, which shard_merge will explain. */
bool shard_is_of_first_edition(const char *path);

/* Fills an empty object. */
void shard_to_json(const struct campaign *campaign, const struct query *origin, cJSON *object);

/*
 * Gives what campaign_run() would have, without shards. Fails if a shard is missing, repeated,
 * damaged or of another campaign.
 */
bool shard_merge(struct campaign *campaign, const struct query *origin, const char *const *paths,
                 size_t path_count, struct diag *diag);

/* ---- sweep.c
 * Every combination of some choices, each of which is a list of edits that is applied or not.
 *
 * Rows count in binary with the first choice as the top bit, and apply their choices in order.
 */

#define SWEEP_MAX_CHOICES 20

struct sweep_choice {
    const char *text; /* "cut U1.1; jumper U1.1,VCC" */
    struct variant edits;
};

/*
 * Its campaign has a variant for each row, with the ports. A row has a remark only if its telephone
 * line is not isolated: the text of that finding.
 */
struct sweep {
    struct campaign campaign;
    struct sweep_choice choices[SWEEP_MAX_CHOICES];
    size_t choice_count;
    struct arena arena;
};

/* It has no choice yet, and must not move afterwards. */
void sweep_begin(struct sweep *sweep, const struct rig *rig);
/*
 * Takes edits with semicolons between them. Fails if they fit the board neither alone nor after all
 * earlier choices, since that is a slip and not a combination worth a row.
 */
bool sweep_add_choice(struct sweep *sweep, const char *text, struct diag *diag);
void sweep_finish(struct sweep *sweep);

/* The bit of a row's number that says whether it applies this choice. */
static inline size_t sweep_bit(const struct sweep *sweep, size_t choice)
{
    return (size_t)1 << (sweep->choice_count - 1 - choice);
}

/* The rows whose telephone line is not isolated. */
size_t sweep_count_live_lines(const struct campaign_results *results);

/* The bits of the choices that, in some row, change what the card does. */
size_t sweep_telling_bits(const struct campaign_results *results);

/* The rows that equal `row` in all but the `free` bits. They behave alike. */
struct sweep_pattern {
    size_t row, free;
};

/*
 * Patterns that between them hold every row, by behaviour in order. They may overlap. Gives at most
 * `limit`, and the number of rows that are then left out.
 */
size_t sweep_fold(const struct campaign_results *results, struct sweep_pattern *patterns,
                  size_t limit, size_t *rows_left_out);

#endif
