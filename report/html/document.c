/* The HTML report: one page with no scripts, which fetches nothing. */
#include "report/html/html.h"

#include "base/core/map.h"
#include "base/text/text.h"
#include "base/text/units.h"
#include "netlist/nets/assumptions.h"
#include "verify/common/assumptions.h"

#include <string.h>

struct page {
    const struct matrix *report;
    struct strbuf body, links;
};

static const struct {
    const char *class;
    const char *label;
} looks[OUTCOME_COUNT] = {
    [OUTCOME_PASS] = {"pass", "pass"},       [OUTCOME_KNOWN_FAILURE] = {"known", "fail (known)"},
    [OUTCOME_FAILURE] = {"fail", "FAIL"},    [OUTCOME_UNEXPECTED_PASS] = {"odd", "unexpected pass"},
    [OUTCOME_NOT_RUN] = {"none", "not run"}, [OUTCOME_PARTIAL_PASS] = {"partial", "pass?"},
};

static void begin_section(struct page *page, const char *id, const char *title, const char *lead)
{
    html(&page->links, "<a href=\"#%s\">%s</a>\n", id, title);
    html(&page->body, "<h2 id=\"%s\">%s</h2>\n<p>%s</p>\n", id, title, lead);
}

static const char *plan_lead(const struct matrix *report)
{
    const struct plan_info *plan = plan_info(report->config.plan);
    if (!plan->path)
        return "The board has no plan, so these are the default checks, which do not test what it "
               "is for.";
    return plan->note ? plan->note : "Each check of the plan, on each revision.";
}

static void matrix(struct page *page)
{
    const struct matrix *report = page->report;
    struct strbuf *out = &page->body;
    begin_section(page, "results", "Results", plan_lead(report));
    html(out, "<div class=\"card\"><div class=\"scroll\"><table class=\"matrix\">"
              "<thead><tr><td></td>");
    for (size_t column = 0; column < report->column_count; column++)
        html(out, "<th scope=\"col\">%s</th>", report->rows[0].cells[column].info->name);
    html(out, "</tr></thead><tbody>\n");
    for (size_t row = 0; row < report->row_count; row++) {
        html(out, "<tr><th scope=\"row\">%s</th>", report->rows[row].name);
        for (size_t column = 0; column < report->column_count; column++) {
            enum outcome outcome = report->rows[row].cells[column].outcome;
            strbuf_printf(out, "<td><a class=\"%s\" href=\"#v%zu-%zu\">%s</a></td>",
                          looks[outcome].class, matrix_first_alike(report, row, column), column,
                          looks[outcome].label);
        }
        html(out, "</tr>\n");
    }
    struct strbuf tally = {0};
    matrix_tally(report, &tally);
    html(out, "</tbody></table></div>\n<p class=\"tally\">%s</p></div>\n", strbuf_text(&tally));
    strbuf_finish(&tally);
}

static void warnings(struct page *page)
{
    const struct matrix *report = page->report;
    struct strbuf *out = &page->body;
    if (report->warning_count == 0)
        return;
    begin_section(page, "warnings", "Warnings",
                  "Each turns \"pass\" into \"pass?\", unless the plan accepts it and says why.");
    html(out, "<div class=\"card\"><table class=\"list stack warnings\"><tbody>\n");
    for (size_t i = 0; i < report->warning_count; i++) {
        const struct matrix_warning *warning = &report->warnings[i];
        const char *class = warning->severity == SEVERITY_ERROR ? "fail" : "partial";
        html(out, "<tr><th><span class=\"tag %s\">%s</span></th><td>%s",
             warning->accepted ? "none" : class,
             warning->accepted ? "accepted" : severity_name(warning->severity), warning->text);
        if (*warning->where)
            html(out, "<span class=\"faint\">%s</span>", warning->where);
        if (warning->accepted)
            html(out, "<br/><b>The plan says:</b> %s", warning->accepted);
        html(out, "</td></tr>\n");
    }
    html(out, "</tbody></table></div>\n");
}

static void edit_list(struct strbuf *out, const char *const *edits, size_t count)
{
    for (size_t i = 0; i < count; i++)
        html(out, "<code class=\"edit\">%s</code> ", edits[i]);
}

/* A revision whose parent the page does not show lists all its edits. */
static void revision_row(struct strbuf *out, const struct matrix *report,
                         const struct matrix_row *row)
{
    const struct revision *revision = row->revision;
    bool from_parent = revision && revision->parent && report->row_count > 1;
    html(out, "<tr><th>%s</th><td>%s</td><td>", row->name,
         revision && revision->note ? revision->note : "");
    if (from_parent) {
        html(out, "<span class=\"faint\">%s, and</span> ", revision->parent->name);
        edit_list(out, revision->edits, revision->edit_count);
    } else if (revision && revision->all_edit_count > 0) {
        edit_list(out, revision->all_edits, revision->all_edit_count);
    } else {
        html(out, "<span class=\"faint\">the wiring as listed</span>");
    }
    html(out, "</td></tr>\n");
}

static void revisions(struct page *page)
{
    const struct matrix *report = page->report;
    const struct board_info *board = board_info(report->config.board);
    struct strbuf *out = &page->body;
    if (board->revision_count == 0 && report->config.edit_count == 0)
        return;
    begin_section(page, "revisions", "Revisions",
                  board->note ? board->note
                              : "How each differs from the wiring in the board file.");
    html(out, "<div class=\"card\"><div class=\"scroll\"><table class=\"list stack\"><thead><tr>"
              "<th>Revision</th><th>Is</th><th>Edits</th></tr></thead><tbody>\n");
    for (size_t row = 0; row < report->row_count; row++)
        revision_row(out, report, &report->rows[row]);
    html(out, "</tbody></table></div>\n");
    if (report->config.edit_count > 0) {
        html(out, "<p><b>Then, on each:</b> ");
        edit_list(out, report->config.edits, report->config.edit_count);
        html(out, "</p>\n");
    }
    html(out, "</div>\n");
}

static void fact(struct strbuf *out, const char *label, const char *text)
{
    if (text)
        html(out, "<dt>%s</dt><dd>%s</dd>\n", label, text);
}

static void verdict(struct strbuf *out, const struct matrix *report, size_t row, size_t column)
{
    const struct matrix_cell *cell = &report->rows[row].cells[column];
    const struct check_result *result = &cell->result;
    struct strbuf names = {0};
    matrix_name_alike(report, row, column, &names);
    strbuf_printf(out, "<div class=\"verdict\" id=\"v%zu-%zu\">", row, column);
    html(out, "<span class=\"tag %s\">%s</span> %s\n<dl>\n", looks[cell->outcome].class,
         looks[cell->outcome].label, strbuf_text(&names));
    strbuf_finish(&names);
    fact(out, "Because", result->reason ? result->reason : cell->known);
    for (size_t i = 0; i < result->failure_count; i++) {
        const struct check_failure *failure = &result->failures[i];
        strbuf_append(out, i > 0 ? "</dl><dl>\n" : "");
        fact(out, "Expected", failure->expected);
        fact(out, "Observed", failure->observed);
        fact(out, "Instruction", failure->instruction);
        if (failure_ends_command(result, i))
            html(out, "<dt>See it</dt><dd><code>%s</code></dd>\n", failure->command);
    }
    for (size_t i = 0; i < result->note_count; i++)
        fact(out, "Note", result->notes[i]);
    if (cell->outcome == OUTCOME_PARTIAL_PASS)
        html(out, "<dt>In doubt</dt><dd>See the <a href=\"#warnings\">warnings</a>.</dd>\n");
    html(out, "</dl></div>\n");
}

static void checks(struct page *page)
{
    const struct matrix *report = page->report;
    struct strbuf *out = &page->body;
    begin_section(page, "checks", "Checks",
                  "What each check asks, and what it saw. Revisions that behave alike share an "
                  "entry, and its command is for the first of them.");
    for (size_t column = 0; column < report->column_count; column++) {
        const struct check_info *info = report->rows[0].cells[column].info;
        html(out, "<div class=\"card\"><h3>%s <span class=\"aside\">%s</span></h3>\n", info->name,
             info->note ? info->note : "");
        for (size_t row = 0; row < report->row_count; row++) {
            if (matrix_first_alike(report, row, column) == row)
                verdict(out, report, row, column);
        }
        html(out, "</div>\n");
    }
}

struct figure_section {
    const char *id, *title, *lead;
    figure_fn *draw;
    bool folds; /* all but the first figure start closed */
};

static const struct figure_section figure_sections[] = {
    {"ports", "Ports", "Where the card answers, from bus cycles played at all 256 ports.",
     figure_ports, false},
    {"cycles", "Bus cycles",
     "A write of FF and a read, each at an address that the card answers. Times count from the "
     "start of each cycle.",
     figure_cycles, true},
    {"margins", "Timing margins",
     "Slack is the time to spare over a data sheet's limit: as simulated, and with every delay at "
     "its most harmful.",
     figure_margins, true},
    {"coil", "Coil and line", "The first digit of the plan's call.", figure_call, false},
};

struct figure {
    struct strbuf markup, names;
};

/* Revisions whose figures come out the same share one. */
static void figures(struct page *page, const struct figure_section *section)
{
    const struct matrix *report = page->report;
    struct figure *all = NULL;
    size_t count = 0;
    for (size_t row = 0; row < report->row_count; row++) {
        struct computer_config config = report->config.setup.computer;
        config.netlist = report->rows[row].netlist;
        config.machine.rom_dir = NULL;
        struct strbuf markup = {0};
        if (config.netlist)
            section->draw(&markup, report, &config);
        if (markup.length == 0)
            continue;
        size_t i = 0;
        while (i < count && strcmp(all[i].markup.data, markup.data) != 0)
            i++;
        if (i == count)
            ARRAY_PUSH(all, count)->markup = markup;
        else
            strbuf_finish(&markup);
        strbuf_printf(&all[i].names, "%s%s", all[i].names.length ? ", " : "",
                      report->rows[row].name);
    }
    if (count > 0)
        begin_section(page, section->id, section->title, section->lead);
    for (size_t i = 0; i < count; i++) {
        strbuf_printf(&page->body, "<details class=\"card\"%s>",
                      i > 0 && section->folds ? "" : " open=\"\"");
        html(&page->body, "<summary>%s</summary>\n", all[i].names.data);
        strbuf_printf(&page->body, "%s</details>\n", all[i].markup.data);
        strbuf_finish(&all[i].markup);
        strbuf_finish(&all[i].names);
    }
    free(all);
}

static void assumed_part(struct strbuf *out, const struct component *component)
{
    struct strbuf figures = {0};
    for (size_t i = 0; i < component->part->parameter_count; i++) {
        const struct parameter *parameter = &component->parameters[i];
        if (parameter->basis == BASIS_ASSUMED)
            html(&figures, "<code class=\"edit\">%s %s</code> ", parameter->name,
                 format_value(parameter->value, parameter->unit ? parameter->unit : "").text);
    }
    bool marked = component->source && text_starts_with_nocase(component->source, "assumed");
    if (marked || figures.length > 0) {
        html(out, "<tr><th>%s</th><td>%s %s</td><td>%s</td><td>%s", component->ref,
             component->part->type, component->value_text ? component->value_text : "",
             component->note ? component->note : "", marked ? "Value or wiring assumed " : "");
        strbuf_printf(out, "%s</td></tr>\n", strbuf_text(&figures));
    }
    strbuf_finish(&figures);
}

/* Each part once, as the first revision that fits it has it. */
static void assumed_parts(struct strbuf *out, const struct matrix *report)
{
    struct strbuf rows = {0};
    for (size_t row = 0; row < report->row_count; row++) {
        const struct netlist *netlist = report->rows[row].netlist;
        for (size_t i = 0; netlist && i < netlist->component_count; i++) {
            const struct component *component = &netlist->components[i];
            bool listed = component->is_element;
            for (size_t earlier = 0; earlier < row && !listed; earlier++) {
                const struct netlist *other = report->rows[earlier].netlist;
                listed = other && netlist_find_component(other, component->ref) != NO_INDEX;
            }
            if (!listed)
                assumed_part(&rows, component);
        }
    }
    if (rows.length > 0)
        strbuf_printf(
            out,
            "<div class=\"card scroll\"><table class=\"list stack\"><thead><tr>"
            "<th>Part</th><th>Is</th><th>Note</th><th>Without a source</th></tr></thead><tbody>\n"
            "%s</tbody></table></div>\n",
            rows.data);
    strbuf_finish(&rows);
}

/* What any revision rests on, beyond the marks in the table of parts. */
static void assumed_sentences(struct strbuf *out, const struct matrix *report)
{
    struct sentences all = {0};
    struct computer_config config = report->config.setup.computer;
    for (size_t row = 0; row < report->row_count; row++) {
        config.netlist = report->rows[row].netlist;
        if (config.netlist)
            assumptions_in_full(&all, &config);
    }
    struct map said = {0};
    for (size_t i = 0; i < all.count; i++) {
        if (!text_starts_with(all.items[i], MARKED_AS_ASSUMED) && map_add(&said, all.items[i], 0))
            html(out, "<li>%s</li>\n", all.items[i]);
    }
    map_finish(&said);
    sentences_finish(&all);
}

static void assumptions(struct page *page)
{
    begin_section(page, "assumed", "What is assumed",
                  "The results hold as far as these do. Check them before you cut a trace.");
    assumed_parts(&page->body, page->report);
    html(&page->body, "<div class=\"card\"><ul>\n");
    assumed_sentences(&page->body, page->report);
    html(&page->body, "</ul></div>\n");
}

static void heading(struct strbuf *out, const struct page *page)
{
    const struct matrix *report = page->report;
    const struct board_info *board = board_info(report->config.board);
    const struct computer_config *computer = &report->config.setup.computer;
    const char *title = board->title ? board->title : board->name;
    html(out,
         "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
         "<meta http-equiv=\"Content-Security-Policy\" "
         "content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n"
         "<title>%s: checks</title>\n",
         title);
    strbuf_printf(out, "<style>\n%s</style>\n</head>\n<body>\n", html_style);
    html(out, "<header><div><h1>%s</h1>\n<p>Simulated from its netlist", title);
    bool hosted = false;
    for (size_t row = 0; row < report->row_count; row++)
        hosted |= report->rows[row].netlist && report->rows[row].netlist->connector != NO_INDEX;
    if (hosted)
        html(out, " on %s", computer->machine.host->title);
    html(out, ", with %s delays. Nothing here was measured on hardware.</p>\n",
         computer->sim.corner == CORNER_MAX ? "maximum" : "typical");
    if (report->config.edit_count > 0)
        html(out, "<p><b>Every revision was edited first: see Revisions.</b></p>\n");
    strbuf_printf(out, "<nav>\n%s</nav></div></header>\n", strbuf_text(&page->links));
}

void report_html(const struct matrix *report, const char *generator, struct strbuf *out)
{
    struct page parts = {.report = report};
    matrix(&parts);
    warnings(&parts);
    revisions(&parts);
    checks(&parts);
    for (size_t i = 0; i < ARRAY_LENGTH(figure_sections); i++)
        figures(&parts, &figure_sections[i]);
    assumptions(&parts);

    heading(out, &parts);
    strbuf_printf(out, "<main>\n%s</main>\n", strbuf_text(&parts.body));
    html(out, "<footer>Made by %s.</footer>\n</body>\n</html>\n", generator);
    strbuf_finish(&parts.body);
    strbuf_finish(&parts.links);
}
