/* VCD as IEEE 1364 has it: words between any white space, whatever the lines. */
#include "vcd/read/reader.h"

#include "base/text/text.h"

#include <string.h>

/* Wider ones are memories, and would let a short line cost much time. */
#define WIDEST_VECTOR 64
#define MOST_VARIABLES 1000000

struct variable {
    size_t first_track; /* of its rightmost bit */
    unsigned width;     /* 0 if it is passed over */
};

struct vcd {
    struct capture_reader *reader;
    struct diag *diag;
    char *rest;
    unsigned line, rest_line;
    long double tick; /* in picoseconds */
    struct map codes;
    struct variable *variables;
    size_t variable_count;
    const char **scopes;
    size_t depth;
    const char **words; /* of the section last read */
    size_t word_count;
    struct strbuf joined;
    bool by_old_sigrok, has_probes_off;
};

static char *next_word(struct vcd *vcd)
{
    for (; text_is_space(*vcd->rest); vcd->rest++)
        vcd->rest_line += *vcd->rest == '\n';
    if (!*vcd->rest)
        return NULL;
    char *word = vcd->rest;
    vcd->line = vcd->rest_line;
    while (*vcd->rest && !text_is_space(*vcd->rest))
        vcd->rest++;
    if (*vcd->rest) {
        vcd->rest_line += *vcd->rest == '\n';
        *vcd->rest++ = '\0';
    }
    return word;
}

static bool read_section(struct vcd *vcd, const char *keyword)
{
    unsigned line = vcd->line;
    vcd->word_count = 0;
    for (const char *word; (word = next_word(vcd));) {
        if (text_equal_nocase(word, "$end"))
            return true;
        *ARRAY_PUSH(vcd->words, vcd->word_count) = word;
    }
    vcd->line = line;
    return diag_fail(vcd->diag, "%.40s has no $end; is the file cut short?", keyword);
}

static const char *join_words(struct vcd *vcd, size_t from, size_t to)
{
    strbuf_clear(&vcd->joined);
    for (size_t i = from; i < to; i++)
        strbuf_printf(&vcd->joined, "%s%s", i > from ? " " : "", vcd->words[i]);
    return strbuf_text(&vcd->joined);
}

static bool read_timescale(struct vcd *vcd)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    const char *text = join_words(vcd, 0, vcd->word_count);
    size_t digits = strspn(text, "0123456789.");
    char *number = must_strndup(text, digits);
    double count = 0;
    bool is_number = parse_number(number, &count, vcd->diag) && count > 0;
    free(number);
    long double femtoseconds = count;
    for (size_t i = 0; is_number && i < ARRAY_LENGTH(units); i++) {
        if (text_equal_nocase(text_skip_spaces(text + digits), units[i])) {
            vcd->tick = femtoseconds / 1000;
            return true;
        }
        femtoseconds *= 1000;
    }
    return diag_fail(vcd->diag, "\"%.40s\" is not a timescale; write one such as 10 ns", text);
}

/* sigrok writes "Acquisition with 8/8 channels at 24 MHz". */
static void read_comment(struct vcd *vcd)
{
    static const char count_lead[] = "Acquisition with ";
    static const char rate_lead[] = " channels at ";
    const char *text = join_words(vcd, 0, vcd->word_count);
    const char *found = strstr(text, rate_lead);
    if (found)
        reader_note_rate(vcd->reader, found + strlen(rate_lead));
    if (text_starts_with(text, count_lead)) {
        char *end = NULL;
        long in_use = strtol(text + strlen(count_lead), &end, 10);
        vcd->has_probes_off = *end == '/' && in_use < strtol(end + 1, NULL, 10);
    }
}

static void read_version(struct vcd *vcd)
{
    vcd->by_old_sigrok = vcd->word_count >= 2 && strcmp(vcd->words[0], "libsigrok") == 0 &&
                         text_starts_with(vcd->words[1], "0.5.");
}

/* Channels that are still called D0, D1... or 0, 1... show that no probe among them was off. */
static bool are_first_probes(const struct capture *capture)
{
    bool in_order = true;
    for (size_t i = 0; in_order && i < capture->channel_count; i++) {
        const char *name = capture->channels[i].name;
        char *number = must_format("%zu", i);
        in_order = strcmp(name + (*name == 'D'), number) == 0;
        free(number);
    }
    return in_order;
}

/* Cuts "[7:0]" off the name, and gives the number of the rightmost bit and the way they count. */
static void take_range(char *name, long *rightmost, long *step)
{
    char *open = strrchr(name, '[');
    char *end = open;
    long left = open ? strtol(open + 1, &end, 10) : 0;
    if (!open || *end != ':')
        return;
    long right = strtol(end + 1, &end, 10);
    if (strcmp(end, "]") != 0 || right < 0 || right > CAPTURE_MAX_CHANNELS)
        return;
    *rightmost = right;
    *step = left < right ? -1 : 1;
    *open = '\0';
}

static bool add_channels(struct vcd *vcd, struct variable variable)
{
    const char *scope = vcd->depth ? vcd->scopes[vcd->depth - 1] : "";
    const char *written = join_words(vcd, 3, vcd->word_count);
    char *name = must_strdup(written + (*written == '\\'));
    long bit = 0;
    long step = 1;
    take_range(name, &bit, &step);
    const char *base = text_trim(name);
    bool ok = true;
    for (unsigned i = 0; ok && i < variable.width; i++, bit += step) {
        char *whole = variable.width > 1 ? must_format("%s[%ld]", base, bit) : must_strdup(base);
        ok = reader_add_channel(vcd->reader, scope, whole, variable.first_track + i);
        free(whole);
    }
    free(name);
    return ok;
}

static bool holds_bits(const char *type)
{
    return !text_starts_with_nocase(type, "real") && !text_equal_nocase(type, "shortreal") &&
           !text_equal_nocase(type, "string") && !text_equal_nocase(type, "event");
}

static bool read_variable(struct vcd *vcd)
{
    int64_t width = 0;
    if (vcd->word_count < 4 || !parse_integer(vcd->words[1], 0, INT32_MAX, &width, vcd->diag))
        return diag_fail(vcd->diag, "$var needs a type, a width, a code and a name");
    if (!holds_bits(vcd->words[0]) || width > WIDEST_VECTOR)
        width = 0;
    if (vcd->variable_count == MOST_VARIABLES)
        return diag_fail(vcd->diag, "more than %d variables", MOST_VARIABLES);
    if (map_add(&vcd->codes, vcd->words[2], vcd->variable_count)) {
        *ARRAY_PUSH(vcd->variables, vcd->variable_count) =
            (struct variable){vcd->reader->capture->track_count, (unsigned)width};
        for (int64_t i = 0; i < width; i++)
            reader_add_track(vcd->reader);
    }
    struct variable variable = vcd->variables[map_get(&vcd->codes, vcd->words[2])];
    if (variable.width != width)
        return diag_fail(vcd->diag, "the code \"%.40s\" has another width above", vcd->words[2]);
    return add_channels(vcd, variable);
}

static bool read_declaration(struct vcd *vcd, const char *keyword)
{
    if (text_equal_nocase(keyword, "$timescale"))
        return read_timescale(vcd);
    if (text_equal_nocase(keyword, "$var"))
        return read_variable(vcd);
    if (text_equal_nocase(keyword, "$comment"))
        read_comment(vcd);
    else if (text_equal_nocase(keyword, "$version"))
        read_version(vcd);
    else if (text_equal_nocase(keyword, "$scope"))
        *ARRAY_PUSH(vcd->scopes, vcd->depth) = vcd->word_count > 1 ? vcd->words[1] : "";
    else if (text_equal_nocase(keyword, "$upscope") && vcd->depth)
        vcd->depth--;
    return true;
}

static bool read_header(struct vcd *vcd)
{
    for (const char *word; (word = next_word(vcd));) {
        if (strcmp(word, "META") == 0) { /* a line that sigrok-cli puts first */
            vcd->rest += strcspn(vcd->rest, "\n");
            continue;
        }
        if (*word != '$')
            return diag_fail(vcd->diag, "\"%.40s\" stands where VCD has a keyword such as $var",
                             word);
        if (!read_section(vcd, word) || !read_declaration(vcd, word))
            return false;
        if (!text_equal_nocase(word, "$enddefinitions"))
            continue;
        if (vcd->tick == 0 && vcd->reader->given_rate > 0)
            vcd->tick = PS_PER_S / (long double)vcd->reader->given_rate;
        return vcd->tick > 0 ||
               diag_fail(vcd->diag, "there is no $timescale; if times count samples, give --rate");
    }
    return diag_fail(vcd->diag, "there is no $enddefinitions; is the file cut short?");
}

/* Takes VHDL's weak and uninitialised levels too. */
static bool read_level(char letter, enum level *level)
{
    static const char letters[] = "01xzlhuw-";
    static const enum level levels[] = {LEVEL_0, LEVEL_1, LEVEL_X, LEVEL_Z, LEVEL_0,
                                        LEVEL_1, LEVEL_X, LEVEL_X, LEVEL_X};
    const char *found = strchr(letters, text_lower(letter));
    if (found)
        *level = levels[found - letters];
    return found != NULL;
}

static bool change(struct vcd *vcd, const char *digits, size_t length, const char *code)
{
    if (!code || !*code)
        return diag_fail(vcd->diag, "a value has no code after it; is the file cut short?");
    size_t index = map_get(&vcd->codes, code);
    if (index == MAP_MISSING)
        return diag_fail(vcd->diag, "no $var declares the code \"%.40s\"", code);
    struct variable variable = vcd->variables[index];
    if (variable.width && (length == 0 || length > variable.width))
        return diag_fail(vcd->diag, "a value of %zu bits for a variable of %u", length,
                         variable.width);
    if (!vcd->reader->started)
        reader_move_to(vcd->reader, 0);
    enum level level = LEVEL_X;
    for (size_t bit = 0; bit < variable.width; bit++) {
        if (bit < length && !read_level(digits[length - 1 - bit], &level))
            return diag_fail(vcd->diag, "\"%.64s\" is not made of 0, 1, x and z", digits);
        /* A short value is filled out with its leftmost digit, but a 1 with zeros. */
        if (bit >= length && level == LEVEL_1)
            level = LEVEL_0;
        if (!reader_set(vcd->reader, variable.first_track + bit, level))
            return false;
    }
    return true;
}

static bool read_time(struct vcd *vcd, const char *digits)
{
    long double ticks = 0;
    const char *at = digits;
    for (; text_is_digit(*at); at++)
        ticks = ticks * 10 + (*at - '0');
    if (*at || at == digits)
        return diag_fail(vcd->diag, "\"#%.40s\" is not a time", digits);
    return reader_move_to(vcd->reader, ticks * vcd->tick);
}

static bool read_change(struct vcd *vcd, const char *word)
{
    enum level level;
    switch (text_lower(*word)) {
    case '#':
        return read_time(vcd, word + 1);
    case '$':
        /* What $dumpvars and its like enclose are plain changes. */
        return text_starts_with_nocase(word, "$dump") || text_equal_nocase(word, "$end") ||
               read_section(vcd, word);
    case 'b':
        return change(vcd, word + 1, strlen(word + 1), next_word(vcd));
    case 'r':
    case 's':
        next_word(vcd);
        return true;
    default:
        if (!read_level(*word, &level))
            return diag_fail(vcd->diag, "\"%.40s\" is neither a time nor a change", word);
        return change(vcd, word, 1, word[1] ? word + 1 : next_word(vcd));
    }
}

bool capture_read_vcd(struct capture_reader *reader, char *text)
{
    struct vcd vcd = {.reader = reader, .diag = reader->diag, .line = 1, .rest_line = 1};
    vcd.rest = text;
    bool ok = read_header(&vcd);
    for (const char *word; ok && (word = next_word(&vcd));)
        ok = read_change(&vcd, word);
    if (!ok)
        diag_locate(reader->diag, reader->capture->path, vcd.line, 0);
    /* libsigrok 0.5 gives the Nth name the Nth probe's levels, whether that was on or not. */
    reader->capture->may_be_shifted =
        vcd.by_old_sigrok && vcd.has_probes_off && !are_first_probes(reader->capture);
    map_finish(&vcd.codes);
    strbuf_finish(&vcd.joined);
    free(vcd.variables);
    free((void *)vcd.scopes);
    free((void *)vcd.words);
    return ok;
}
