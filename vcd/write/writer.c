#include "vcd/write/write.h"

#include "base/text/text.h"
#include "vcd/write/slot.h"
#include "vcd/write/wave_file.h"

#include <math.h>

#define BUFFER_BYTES (1 << 18)

enum writer_state {
    WRITING,
    AT_LIMIT,
    WRITE_FAILED,
};

/* Reports wait in their slots until time moves on, because only the last in a step counts. */
struct vcd_writer {
    char *cursor;
    char *pause;   /* from here on, a step needs more than writing: see advance_slowly */
    ps_t step_end; /* the first time that belongs to a later step */
    int64_t now;   /* in the file's steps; negative before the first report */
    int64_t last_written;
    struct slot bundle; /* idle if there is none */
    size_t bundle_signal;
    struct slot *slots;
    size_t slot_count;
    struct slot **waiting;
    size_t waiting_count;
    char *buffer;
    size_t capacity; /* BUFFER_BYTES, and room for the steps that cross that mark */
    enum writer_state state;
    bool scalar;
    uint64_t flushed_bytes;
    uint64_t max_bytes;
    ps_t limit_time;
    char *path;
    struct wave_file *file;
    struct vcd_variables variables;
    struct arena arena;
    struct time_digits digits;
};

struct vcd_writer *vcd_writer_create(const char *path, const struct vcd_options *options,
                                     struct diag *diag)
{
    struct wave_file *file = wave_file_create(path, options->surroundings, diag);
    if (!file)
        return NULL;
    struct vcd_writer *writer = must_alloc(1, sizeof *writer);
    writer->file = file;
    writer->path = arena_strdup(&writer->arena, path);
    writer->scalar = options->scalar;
    writer->max_bytes = options->max_bytes ? options->max_bytes : VCD_DEFAULT_MAX_BYTES;
    writer->step_end = INT64_MIN;
    writer->bundle_signal = SIZE_MAX;
    writer->now = options->scalar ? 0 : -1;
    writer->last_written = -1;
    return writer;
}

void vcd_writer_destroy(struct vcd_writer *writer)
{
    if (!writer)
        return;
    arena_finish(&writer->arena);
    wave_file_destroy(writer->file);
    free(writer->buffer);
    free(writer);
}

static void send(struct vcd_writer *writer, const char *text, size_t size)
{
    if (!wave_file_write(writer->file, text, size))
        writer->state = WRITE_FAILED;
    writer->flushed_bytes += size;
}

static void flush(struct vcd_writer *writer)
{
    send(writer, writer->buffer, (size_t)(writer->cursor - writer->buffer));
    writer->cursor = writer->buffer;
}

HOT char *write_time(struct vcd_writer *writer, char *out, int64_t time)
{
    writer->last_written = time;
    return spell_time(out, (uint64_t)time, &writer->digits);
}

static void write_starting_values(struct vcd_writer *writer)
{
    char *out = spell_word(write_time(writer, writer->cursor, writer->now), "$dumpvars\n");
    for (size_t i = 0; i < writer->slot_count; i++) {
        struct slot *slot = i == writer->bundle_signal ? &writer->bundle : &writer->slots[i];
        slot->written.value = ~slot->reported.value;
        if (slot->in_file)
            out = slot_write(slot, (struct pen){out, writer->variables.code_length});
    }
    writer->cursor = spell_word(out, "$end\n");
}

/* The bundle changes in most steps, so it does without the list. */
HOT char *write_step(struct vcd_writer *writer, struct pen pen)
{
    struct slot *bundle = &writer->bundle;
    uint64_t changed = levels_differ(bundle->reported, bundle->written) & bundle->mask;
    if (changed) {
        levels_copy(&bundle->written, &bundle->reported);
        pen.out = write_time(writer, pen.out, writer->now);
        pen.out = write_taps(pen, bundle->taps, &bundle->reported, changed);
    }
    if (!writer->waiting_count)
        return pen.out;
    for (struct slot **at = writer->waiting, **end = at + writer->waiting_count; at < end; at++) {
        (*at)->waiting = false;
        if (!slot_has_changed(*at))
            continue;
        if (writer->last_written != writer->now)
            pen.out = write_time(writer, pen.out, writer->now);
        pen.out = slot_write(*at, pen);
    }
    writer->waiting_count = 0;
    return pen.out;
}

HOT void set_bits(const struct vcd_writer *writer, struct slot *slot, struct levels value)
{
    if (writer->scalar) /* sigrok would read Z as 0, and see a released strobe as asserted */
        value.unknown &= ~value.value;
    slot->reported = (struct levels){value.value & slot->mask, value.unknown & slot->mask};
}

static void end_step(struct vcd_writer *writer)
{
    set_bits(writer, &writer->bundle, writer->bundle.reported); /* it is kept as it came */
    if (writer->last_written < 0)
        write_starting_values(writer);
    writer->cursor =
        write_step(writer, (struct pen){writer->cursor, writer->variables.code_length});
}

uint64_t vcd_writer_bytes(const struct vcd_writer *writer)
{
    return writer->flushed_bytes + (uint64_t)(writer->cursor - writer->buffer);
}

/* Stops the file short at its limit, or else empties the buffer if it is full. */
static void make_room(struct vcd_writer *writer, ps_t time)
{
    if (writer->cursor >= writer->buffer + BUFFER_BYTES)
        flush(writer);
    uint64_t size = vcd_writer_bytes(writer);
    if (size >= writer->max_bytes && writer->state == WRITING && writer->last_written >= 0) {
        writer->state = AT_LIMIT;
        writer->limit_time = time;
    }
    bool is_plain = writer->state == WRITING && !writer->scalar && writer->last_written >= 0 &&
                    writer->max_bytes - size > 2 * writer->capacity;
    writer->pause = writer->buffer + (is_plain ? BUFFER_BYTES : 0);
}

/* For the first steps and the last, for a scalar file, and when the buffer is full. */
static __attribute__((noinline)) void advance_slowly(struct vcd_writer *writer, ps_t time)
{
    int64_t step = vcd_writer_steps(writer, time);
    if (step <= writer->now || writer->state != WRITING)
        return;
    if (writer->now >= 0)
        end_step(writer);
    writer->now = step;
    writer->step_end = writer->scalar ? step * PS_PER_NS + PS_PER_NS / 2 : step + 1;
    make_room(writer, time);
}

HOT char *advance(struct vcd_writer *writer, struct pen pen, ps_t time)
{
    if (RARELY(pen.out >= writer->pause)) {
        writer->cursor = pen.out;
        advance_slowly(writer, time);
        return writer->cursor;
    }
    pen.out = write_step(writer, pen);
    writer->now = time;
    writer->step_end = time + 1;
    return pen.out;
}

/* The slot in which to put a report in this step, or NULL if the file does not show it. */
HOT struct slot *list_slot(struct vcd_writer *writer, size_t signal)
{
    struct slot *slot = &writer->slots[signal];
    if (!slot->in_file)
        return NULL;
    if (!slot->waiting) {
        slot->waiting = true;
        writer->waiting[writer->waiting_count++] = slot;
    }
    return slot;
}

static void set_unrecorded(const struct vcd_writer *writer, struct slot *slot)
{
    if (slot->kind == SIGNAL_REAL)
        slot_set_real(slot, (double)NAN);
    else if (slot->kind == SIGNAL_TEXT)
        slot_set_text(slot, "(not recorded)");
    else /* in a scalar file, an idle bus */
        set_bits(writer, slot, (struct levels){writer->scalar ? UINT64_MAX : 0, UINT64_MAX});
}

static void take_reports(void *context, const struct probe_report *reports, size_t count)
{
    struct vcd_writer *writer = context;
    struct pen pen = {writer->cursor, writer->variables.code_length};
    for (const struct probe_report *at = reports, *end = at + count; at < end; at++) {
        if (at->time >= writer->step_end)
            pen.out = advance(writer, pen, at->time);
        if (at->signal == writer->bundle_signal) {
            levels_copy(&writer->bundle.reported, &at->bits);
            continue;
        }
        struct slot *slot = list_slot(writer, at->signal);
        if (!slot)
            continue;
        if (slot->kind == SIGNAL_BITS)
            set_bits(writer, slot, at->bits);
        else if (slot->kind == SIGNAL_TEXT)
            slot_set_text(slot, at->text);
        else
            slot_set_real(slot, at->real);
    }
    writer->cursor = pen.out;
}

static void connect_variable(struct vcd_writer *writer, const struct vcd_variable *variable,
                             const struct signal_desc *source)
{
    struct slot *slot = &writer->slots[variable->source];
    if (slot->code.text[0] && !writer->scalar)
        return;
    slot->code = variable->code;
    writer->capacity += 2 * slot_most_bytes(variable);
    slot = source->bundled ? &writer->bundle : slot;
    if (writer->scalar || source->bundled) {
        unsigned first = source->first_bit + variable->bit;
        if (!slot->taps) {
            slot->taps = arena_alloc(&writer->arena, 1, sizeof *slot->taps);
            slot->mask = 0;
        }
        taps_add(slot->taps, &writer->arena, variable->code, first, variable->width);
        slot->mask |= width_mask(variable->width) << first;
    } else if (source->literal) {
        slot->phrases = arena_alloc(&writer->arena, 1U << PHRASE_BITS, sizeof *slot->phrases);
    } else if (variable->kind != SIGNAL_BITS) {
        slot->spelled = arena_alloc(&writer->arena, 1, sizeof *slot->spelled);
    }
    slot->in_file = true;
    set_unrecorded(writer, slot);
}

static void declare(void *context, const struct signal_desc *signals, size_t count)
{
    struct vcd_writer *writer = context;
    writer->capacity = BUFFER_BYTES + 2 * VCD_SPELLING_MAX;
    writer->slots = arena_alloc(&writer->arena, count, sizeof *writer->slots);
    writer->slot_count = count;
    writer->waiting = (struct slot **)arena_alloc(&writer->arena, count, sizeof(struct slot *));
    for (size_t i = 0; i < count; i++) {
        writer->slots[i].kind = signals[i].kind;
        writer->slots[i].width = signals[i].width;
        writer->slots[i].mask = width_mask(signals[i].width);
        if (signals[i].role == ROLE_BUNDLE)
            writer->bundle_signal = i;
    }
    writer->variables = vcd_variables_make(&writer->arena, signals, count, writer->scalar);
    for (size_t i = 0; i < writer->variables.scope_count; i++) {
        const struct vcd_scope *scope = &writer->variables.scopes[i];
        for (size_t k = 0; k < scope->count; k++)
            connect_variable(writer, &scope->variables[k], &signals[scope->variables[k].source]);
    }
    writer->buffer = writer->cursor = writer->pause = must_alloc(writer->capacity, 1);
    struct strbuf header = {0};
    vcd_variables_header(&writer->variables, writer->scalar, &header);
    send(writer, header.data, header.length);
    strbuf_finish(&header);
}

struct probe_sink vcd_writer_sink(struct vcd_writer *writer)
{
    return (struct probe_sink){writer, declare, take_reports};
}

void vcd_writer_gap(struct vcd_writer *writer, ps_t time)
{
    advance_slowly(writer, time);
    set_unrecorded(writer, &writer->bundle);
    for (size_t i = 0; i < writer->slot_count; i++) {
        struct slot *slot = list_slot(writer, i);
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
    if (!writer->buffer)
        declare(writer, NULL, 0);
    writer->now = ps_max(writer->now, 0);
    if (writer->state == WRITING)
        end_step(writer);
    bool cut_short = writer->state == AT_LIMIT;
    int64_t end = cut_short ? writer->now : vcd_writer_steps(writer, stop);
    writer->cursor = write_time(writer, writer->cursor, ps_max(end, writer->last_written + 1));
    flush(writer);
    if (!wave_file_commit(writer->file, diag))
        return false;
    return !cut_short ||
           diag_fail(diag,
                     "%s: the waveform reached its limit of %s and ends at %s; record a shorter "
                     "time, or only windows around a trigger",
                     writer->path, format_value((double)writer->max_bytes, "B").text,
                     format_duration(writer->limit_time).text);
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
