#include "vcd/writer.h"

#include "base/units.h"
#include "vcd/spelling.h"
#include "vcd/taps.h"
#include "vcd/wave_file.h"

#include <math.h>
#include <string.h>

#define HOT static inline __attribute__((always_inline))

enum {
    SHORT_BYTES = 16,
    BUFFER_BYTES = 1 << 18,
    BUFFER_SLACK = 2 * VCD_SPELLING_MAX, /* holds a time and a value begun just before the end */
};

enum writer_state {
    WRITING,
    AT_LIMIT,
    WRITE_FAILED,
};

struct spelled {
    size_t length;
    char text[VCD_SPELLING_MAX];
};

/* Reals and text are compared as spelled, so a change too small to show is no change. */
struct spelled_pair {
    struct spelled reported;
    struct spelled written;
};

/* A signal. Reports wait here until time moves on, because only the last at a time counts. */
struct slot {
    struct levels reported;
    struct levels written;
    uint64_t mask;
    struct vcd_code code;
    unsigned width;
    enum signal_kind kind;
    bool in_file;
    bool waiting;
    struct spelled_pair *spelled; /* reals and text */
    struct taps *taps;            /* the bundle, and every signal of a scalar file */
};

struct vcd_writer {
    char *cursor;
    ps_t report_time; /* of the latest report */
    int64_t now;      /* the same in the file's steps; negative before the first report */
    int64_t last_written;
    struct slot *slots;
    size_t slot_count;
    struct slot *bundle; /* an idle slot if there is none */
    struct slot **waiting;
    size_t waiting_count;
    struct time_digits digits;
    enum writer_state state;
    bool scalar;
    bool declared;
    uint64_t flushed_bytes;
    uint64_t max_bytes;
    ps_t limit_time;
    char *path;
    struct wave_file *file;
    struct vcd_variables variables;
    struct arena arena;
    char buffer[BUFFER_BYTES + BUFFER_SLACK];
};

struct vcd_writer *vcd_writer_create(const char *path, const struct vcd_options *options,
                                     struct diag *diag)
{
    struct wave_file *file = wave_file_create(path, diag);
    if (!file)
        return NULL;
    struct vcd_writer *writer = must_alloc(1, sizeof *writer);
    writer->file = file;
    writer->path = must_strdup(path);
    writer->scalar = options->scalar;
    writer->max_bytes = options->max_bytes ? options->max_bytes : VCD_DEFAULT_MAX_BYTES;
    writer->cursor = writer->buffer;
    writer->report_time = PS_LONG_AGO;
    writer->now = options->scalar ? 0 : -1;
    writer->last_written = -1;
    return writer;
}

void vcd_writer_destroy(struct vcd_writer *writer)
{
    if (!writer)
        return;
    arena_finish(&writer->arena);
    vcd_variables_finish(&writer->variables);
    wave_file_destroy(writer->file);
    free(writer->path);
    free(writer);
}

static void send(struct vcd_writer *writer, const char *text, size_t size)
{
    if (!wave_file_write(writer->file, text, size))
        writer->state = WRITE_FAILED;
    writer->flushed_bytes += size;
}

/* Sends the buffer up to `end`, and returns where to go on. */
static char *flush(struct vcd_writer *writer, const char *end)
{
    send(writer, writer->buffer, (size_t)(end - writer->buffer));
    return writer->buffer;
}

static inline char *end_line(struct vcd_writer *writer, char *out, const struct vcd_code *code)
{
    memcpy(out, code, sizeof *code);
    out += code->length;
    return out < writer->buffer + BUFFER_BYTES ? out : flush(writer, out);
}

HOT char *write_taps(struct vcd_writer *writer, char *out, const struct slot *slot)
{
    const struct taps *taps = slot->taps;
    const struct levels value = slot->reported;
    uint64_t changed = levels_differ(value, slot->written);
    for (const struct tap *tap = changed & taps->vector_bits ? taps->vectors : NULL; tap;
         tap = tap->next) {
        if (changed & tap->mask)
            out = end_line(
                writer, spell_vector(out, levels_slice(value, tap->first, tap->width), tap->width),
                &tap->code);
    }
    for (changed &= taps->single_bits; changed; changed &= changed - 1) {
        unsigned bit = lowest_bit(changed);
        for (const struct tap *tap = taps->at_bit[bit]; tap; tap = tap->next) {
            *out = level_char(levels_get(value, bit));
            out = end_line(writer, out + 1, &tap->code);
        }
    }
    return out;
}

/* Most are short, and a copy of fixed size needs no call. */
static inline void copy_spelled(char *to, const struct spelled *value)
{
    if (value->length <= SHORT_BYTES)
        memcpy(to, value->text, SHORT_BYTES);
    else
        memcpy(to, value->text, value->length);
}

static inline char *write_slot(struct vcd_writer *writer, char *out, struct slot *slot)
{
    if (slot->spelled) {
        const struct spelled *value = &slot->spelled->reported;
        slot->spelled->written.length = value->length;
        copy_spelled(slot->spelled->written.text, value);
        copy_spelled(out, value);
        return end_line(writer, out + value->length, &slot->code);
    }
    if (slot->taps) {
        out = write_taps(writer, out, slot);
    } else if (slot->width == 1) {
        *out = level_char(levels_get(slot->reported, 0));
        out = end_line(writer, out + 1, &slot->code);
    } else {
        out = end_line(writer, spell_vector(out, slot->reported, slot->width), &slot->code);
    }
    slot->written = slot->reported;
    return out;
}

static inline bool has_changed(const struct slot *slot)
{
    const struct spelled_pair *pair = slot->spelled;
    if (!pair)
        return levels_differ(slot->reported, slot->written);
    return pair->reported.length != pair->written.length ||
           memcmp(pair->reported.text, pair->written.text, pair->written.length) != 0;
}

HOT void write_time(struct vcd_writer *writer, int64_t time)
{
    writer->cursor = spell_time(writer->cursor, (uint64_t)time, &writer->digits);
    writer->last_written = time;
}

static void write_keyword(struct vcd_writer *writer, const char *keyword)
{
    writer->cursor = flush(writer, writer->cursor);
    send(writer, keyword, strlen(keyword));
}

static __attribute__((noinline)) void write_starting_values(struct vcd_writer *writer)
{
    write_time(writer, writer->now);
    write_keyword(writer, "$dumpvars\n");
    for (size_t i = 0; i < writer->slot_count; i++) {
        struct slot *slot = &writer->slots[i];
        if (!slot->in_file)
            continue;
        slot->written.value = ~slot->reported.value;
        writer->cursor = write_slot(writer, writer->cursor, slot);
    }
    write_keyword(writer, "$end\n");
}

static __attribute__((noinline)) void write_slots(struct vcd_writer *writer)
{
    for (size_t i = 0; i < writer->waiting_count; i++) {
        struct slot *slot = writer->waiting[i];
        slot->waiting = false;
        if (!has_changed(slot))
            continue;
        if (writer->last_written != writer->now)
            write_time(writer, writer->now);
        writer->cursor = write_slot(writer, writer->cursor, slot);
    }
    writer->waiting_count = 0;
}

/* The bundle changes at most times, so it does without the list. */
HOT void write_waiting(struct vcd_writer *writer)
{
    struct slot *bundle = writer->bundle;
    if (writer->last_written < 0)
        write_starting_values(writer);
    if (levels_differ(bundle->reported, bundle->written)) {
        write_time(writer, writer->now);
        writer->cursor = write_taps(writer, writer->cursor, bundle);
        bundle->written = bundle->reported;
    }
    if (writer->waiting_count)
        write_slots(writer);
}

static __attribute__((noinline)) void advance(struct vcd_writer *writer, ps_t time)
{
    writer->report_time = time;
    int64_t step = vcd_writer_steps(writer, time);
    if (step <= writer->now || writer->state != WRITING)
        return;
    if (writer->now >= 0)
        write_waiting(writer);
    writer->now = step;
    uint64_t size = writer->flushed_bytes + (uint64_t)(writer->cursor - writer->buffer);
    if (size >= writer->max_bytes && writer->state == WRITING && writer->last_written >= 0) {
        writer->state = AT_LIMIT;
        writer->limit_time = time;
    }
}

/* The slot in which to put a report, or NULL if the report is not wanted. */
static inline struct slot *slot_for(struct vcd_writer *writer, ps_t time, size_t signal)
{
    if (time != writer->report_time)
        advance(writer, time);
    struct slot *slot = &writer->slots[signal];
    if (!slot->in_file || writer->state != WRITING)
        return NULL;
    if (!slot->waiting) {
        slot->waiting = true;
        writer->waiting[writer->waiting_count++] = slot;
    }
    return slot;
}

static void set_bits(const struct vcd_writer *writer, struct slot *slot, struct levels value)
{
    if (writer->scalar) /* sigrok would read Z as 0, and see a released strobe as asserted */
        value.unknown &= ~value.value;
    slot->reported = (struct levels){value.value & slot->mask, value.unknown & slot->mask};
}

static void set_real(struct slot *slot, double value)
{
    struct spelled *reported = &slot->spelled->reported;
    reported->length = (size_t)(spell_real(reported->text, value) - reported->text);
}

static void set_text(struct slot *slot, const char *value)
{
    struct spelled *reported = &slot->spelled->reported;
    reported->length = (size_t)(spell_text(reported->text, value) - reported->text);
}

static void set_unrecorded(const struct vcd_writer *writer, struct slot *slot)
{
    if (slot->kind == SIGNAL_REAL)
        set_real(slot, (double)NAN);
    else if (slot->kind == SIGNAL_TEXT)
        set_text(slot, "(not recorded)");
    else /* in a scalar file, an idle bus */
        set_bits(writer, slot, (struct levels){writer->scalar ? UINT64_MAX : 0, UINT64_MAX});
}

static void report_bits(void *context, ps_t time, size_t signal, struct levels value)
{
    struct slot *slot = slot_for(context, time, signal);
    if (slot)
        set_bits(context, slot, value);
}

static void report_real(void *context, ps_t time, size_t signal, double value)
{
    struct slot *slot = slot_for(context, time, signal);
    if (slot)
        set_real(slot, value);
}

static void report_text(void *context, ps_t time, size_t signal, const char *value)
{
    struct slot *slot = slot_for(context, time, signal);
    if (slot)
        set_text(slot, value);
}

static void connect_variable(struct vcd_writer *writer, const struct vcd_variable *variable,
                             const struct signal_desc *source)
{
    struct slot *slot = &writer->slots[variable->source];
    if (slot->code.length && !writer->scalar)
        return;
    slot->code = variable->code;
    slot = source->bundled ? writer->bundle : slot;
    if (writer->scalar || source->bundled) {
        unsigned first = source->first_bit + variable->bit;
        if (!slot->taps) {
            slot->taps = arena_alloc(&writer->arena, 1, sizeof *slot->taps);
            slot->mask = 0;
        }
        taps_add(slot->taps, &writer->arena, variable->code, first, variable->width);
        slot->mask |= width_mask(variable->width) << first;
    } else if (variable->kind != SIGNAL_BITS) {
        slot->spelled = arena_alloc(&writer->arena, 1, sizeof *slot->spelled);
    }
    slot->in_file = true;
    set_unrecorded(writer, slot);
}

static void declare(void *context, const struct signal_desc *signals, size_t count)
{
    struct vcd_writer *writer = context;
    writer->declared = true;
    writer->slots = arena_alloc(&writer->arena, count + 1, sizeof *writer->slots);
    writer->slot_count = count;
    writer->waiting = (struct slot **)arena_alloc(&writer->arena, count, sizeof(struct slot *));
    writer->bundle = &writer->slots[count];
    for (size_t i = 0; i < count; i++) {
        writer->slots[i].kind = signals[i].kind;
        writer->slots[i].width = signals[i].width;
        writer->slots[i].mask = width_mask(signals[i].width);
        if (signals[i].role == ROLE_BUNDLE)
            writer->bundle = &writer->slots[i];
    }
    writer->bundle->waiting = true; /* so that it is never listed */
    vcd_variables_init(&writer->variables, signals, count, writer->scalar);
    for (size_t i = 0; i < writer->variables.scope_count; i++) {
        const struct vcd_scope *scope = &writer->variables.scopes[i];
        for (size_t k = 0; k < scope->count; k++)
            connect_variable(writer, &scope->variables[k], &signals[scope->variables[k].source]);
    }
    struct strbuf header = {0};
    vcd_variables_header(&writer->variables, writer->scalar, &header);
    send(writer, header.data, header.length);
    strbuf_finish(&header);
}

struct probe_sink vcd_writer_sink(struct vcd_writer *writer)
{
    return (struct probe_sink){writer, declare, report_bits, report_real, report_text};
}

void vcd_writer_gap(struct vcd_writer *writer, ps_t time)
{
    for (size_t i = 0; i < writer->slot_count; i++) {
        struct slot *slot = slot_for(writer, time, i);
        if (slot)
            set_unrecorded(writer, slot);
    }
}

bool vcd_writer_stopped(const struct vcd_writer *writer)
{
    return writer->state != WRITING;
}

bool vcd_writer_finish(struct vcd_writer *writer, ps_t stop, struct diag *diag)
{
    if (!writer->declared)
        declare(writer, NULL, 0);
    writer->now = ps_max(writer->now, 0);
    write_waiting(writer);
    bool cut_short = writer->state == AT_LIMIT;
    int64_t end = cut_short ? writer->now : vcd_writer_steps(writer, stop);
    write_time(writer, ps_max(end, writer->last_written + 1));
    writer->cursor = flush(writer, writer->cursor);
    if (!wave_file_commit(writer->file, diag))
        return false;
    if (cut_short)
        return diag_fail(
            diag,
            "%s: the waveform reached its limit of %s and ends at %s; record a shorter "
            "time, or only windows around a trigger",
            writer->path, format_value((double)writer->max_bytes, "B").text,
            format_duration(writer->limit_time).text);
    return true;
}

const char *vcd_writer_path(const struct vcd_writer *writer)
{
    return writer->path;
}

const struct vcd_variables *vcd_writer_variables(const struct vcd_writer *writer)
{
    return &writer->variables;
}

int64_t vcd_writer_steps(const struct vcd_writer *writer, ps_t time)
{
    time = ps_max(time, 0);
    return writer->scalar ? (time + PS_PER_NS / 2) / PS_PER_NS : time;
}
