#include "vcd/write/write.h"

#include "base/text/text.h"
#include "os/files/files.h"
#include "os/processes/processes.h"
#include "vcd/write/variables.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The flags on a save file's @ lines, which apply to the rows that follow. */
enum trace_flag {
    TRACE_HEX = 0x2,
    TRACE_BINARY = 0x8,
    TRACE_RIGHT_JUSTIFIED = 0x20,
    TRACE_COMMENT = 0x200,
    TRACE_COLLAPSED = 0x1000,
    TRACE_ANALOG_STEPS = 0x8000,
    TRACE_ANALOG_EXTENSION = 0x20000,
    TRACE_REAL = 0x40000,
    TRACE_FULL_SCALE = 0x80000,
    TRACE_CLOSED = 0x400000,
    TRACE_GROUP_BEGIN = 0x800000,
    TRACE_GROUP_END = 0x1000000,
};

enum trace_colour {
    COLOUR_DEFAULT = 0,
    COLOUR_ORANGE = 2,
    COLOUR_YELLOW = 3,
};

enum {
    WINDOW_WIDTH = 1280,
    WINDOW_HEIGHT = 800,
    TREE_WIDTH = 280,
    NAMES_WIDTH = 270,
    WAVE_PIXELS = WINDOW_WIDTH - TREE_WIDTH - NAMES_WIDTH - 30,
    ZOOM_PIXELS = 200, /* at zoom z, this many pixels show 2^-z time steps */
    NAMED_MARKERS = 26,
    ANALOG_EXTRA_ROWS = 3,
};

char *gtkwave_save_path(const char *wave_path)
{
    if (path_has_extension(wave_path, ".gtkw"))
        return must_format("%s.gtkw", wave_path);
    return path_with_extension(wave_path, ".gtkw");
}

static void put_view(struct strbuf *out, const struct vcd_writer *writer, struct gtkwave_view view)
{
    int64_t from = vcd_writer_steps(writer, view.from);
    int64_t span = ps_max(vcd_writer_steps(writer, view.to) - from, WAVE_PIXELS / ZOOM_PIXELS + 1);
    double zoom = -log2((double)span * ZOOM_PIXELS / WAVE_PIXELS);
    strbuf_printf(out, "[timestart] %" PRId64 "\n[size] %d %d\n[pos] -1 -1\n*%s %" PRId64, from,
                  WINDOW_WIDTH, WINDOW_HEIGHT, format_fixed(zoom, 6).text,
                  vcd_writer_steps(writer, view.marker));
    strbuf_repeat(out, " -1", NAMED_MARKERS);
    strbuf_printf(out, "\n[sst_width] %d\n[signals_width] %d\n[sst_expanded] 1\n", TREE_WIDTH,
                  NAMES_WIDTH);
}

static void put_trace(struct strbuf *out, const struct vcd_scope *scope,
                      const struct vcd_variable *variable)
{
    unsigned flags = variable->width > 1 ? TRACE_HEX : TRACE_BINARY;
    enum trace_colour colour = variable->kind == SIGNAL_TEXT ? COLOUR_YELLOW : COLOUR_DEFAULT;
    if (variable->kind == SIGNAL_REAL) {
        flags = TRACE_REAL | TRACE_ANALOG_STEPS | TRACE_FULL_SCALE;
        colour = COLOUR_ORANGE;
    }
    strbuf_printf(out, "@%x\n", flags | TRACE_RIGHT_JUSTIFIED);
    if (colour != COLOUR_DEFAULT)
        strbuf_printf(out, "[color] %d\n", (int)colour);
    strbuf_printf(out, "%s.%s", scope->name, variable->name);
    if (variable->width > 1)
        strbuf_printf(out, "[%u:0]", variable->width - 1);
    strbuf_append(out, "\n");
    if (variable->kind == SIGNAL_REAL) {
        strbuf_printf(out, "@%x\n", (unsigned)TRACE_ANALOG_EXTENSION);
        strbuf_repeat(out, "-\n", ANALOG_EXTRA_ROWS);
    }
}

/* A scope's featured variables as an open group, or its others as a closed one. */
static void put_group(struct strbuf *out, const struct vcd_scope *scope, bool featured)
{
    size_t members = 0;
    for (size_t i = 0; i < scope->count; i++)
        members += scope->variables[i].featured == featured;
    if (!members)
        return;
    const char *suffix = featured || members == scope->count ? "" : " (other)";
    unsigned begin = TRACE_COMMENT | TRACE_GROUP_BEGIN | (featured ? 0 : TRACE_CLOSED);
    unsigned end =
        TRACE_COMMENT | TRACE_GROUP_END | (featured ? 0 : TRACE_CLOSED | TRACE_COLLAPSED);
    strbuf_printf(out, "@%x\n-%s%s\n", begin, scope->name, suffix);
    for (size_t i = 0; i < scope->count; i++)
        if (scope->variables[i].featured == featured)
            put_trace(out, scope, &scope->variables[i]);
    strbuf_printf(out, "@%x\n-%s%s\n", end, scope->name, suffix);
}

bool gtkwave_write_save(const struct vcd_writer *writer, struct gtkwave_view view,
                        struct diag *diag)
{
    const char *wave_path = vcd_writer_path(writer);
    char *path = gtkwave_save_path(wave_path);
    struct strbuf out = {0};
    /* GTKWave finds the one from the other, so the pair can be moved together. */
    if (!strpbrk(path_name(wave_path), "\"\r\n"))
        strbuf_printf(&out, "[dumpfile] \"%s\"\n[savefile] \"%s\"\n", path_name(wave_path),
                      path_name(path));
    put_view(&out, writer, view);
    const struct vcd_variables *variables = vcd_writer_variables(writer);
    for (size_t i = 0; i < variables->scope_count; i++)
        put_group(&out, &variables->scopes[i], true);
    for (size_t i = 0; i < variables->scope_count; i++)
        put_group(&out, &variables->scopes[i], false);
    bool ok = output_write_file(path, out.data, out.length, diag);
    strbuf_finish(&out);
    free(path);
    return ok;
}

/* GTKWave 3.3 unpacks a file by putting its path, unquoted, into a gzip command line. */
static bool can_unpack(const char *path)
{
    if (path_has_extension(path, ".vcd") || path_has_extension(path, ".fst"))
        return true;
    for (const char *at = path; *at; at++)
        if (!text_is_letter(*at) && !text_is_digit(*at) && !strchr("/._-+", *at))
            return false;
    return path[0] != '-';
}

#define NO_DISPLAY "there is no display for GTKWave (DISPLAY is not set)"

bool gtkwave_open(const char *wave_path, const char *temp_folder,
                  const struct surroundings *surroundings, struct diag *diag)
{
    if (!can_unpack(wave_path))
        return diag_fail(diag,
                         "%s: GTKWave cannot unpack a file whose path has spaces or symbols; write "
                         "a .fst or a .vcd",
                         wave_path);
    char *save_path = gtkwave_save_path(wave_path);
    const char *argv[] = {"gtkwave", "--dump", wave_path, "--save", save_path, NULL};
    bool ok = false;
    /* Without a display GTKWave exits at once, and nobody would see its complaint. */
    if (surroundings->has_display)
        ok = process_detach(&(struct process_desc){.surroundings = surroundings, .argv = argv},
                            temp_folder, diag);
    else if (temp_folder)
        diag_fail(diag, NO_DISPLAY "; to look at the waveform elsewhere, write it with --vcd FILE");
    else
        diag_fail(diag, NO_DISPLAY "; on a desktop, open %s and %s in GTKWave", wave_path,
                  save_path);
    free(save_path);
    return ok;
}
