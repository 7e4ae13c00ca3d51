#include "tests/support/analyser.h"

#include "base/core/core.h"
#include "tests/support/support.h"
#include "vcd/read/read.h"

static const struct track *find_track(const struct capture *capture, const char *name)
{
    size_t i = 0;
    while (i < capture->channel_count && strcmp(capture->channels[i].name, name) != 0)
        i++;
    ck_assert_msg(i < capture->channel_count, "the waveform has no %s", name);
    return &capture->tracks[capture->channels[i].track];
}

const char *test_analyse(const char *vcd_path, double rate, const char *const *channels)
{
    struct diag diag;
    struct capture *capture = capture_load(vcd_path, 0, &diag);
    ck_assert_msg(capture, "%s", diag.message);
    struct strbuf text = {0};
    struct track_cursor *cursors = NULL;
    size_t count = 0;
    strbuf_printf(&text, "; Samplerate: %.0f Hz\n", rate);
    for (const char *const *name = channels; *name; name++) {
        *ARRAY_PUSH(cursors, count) = (struct track_cursor){.track = find_track(capture, *name)};
        strbuf_printf(&text, "%s%c", *name, name[1] ? ',' : '\n');
    }
    size_t samples = (size_t)((double)capture->end / PS_PER_S * rate);
    for (size_t sample = 0; sample < samples; sample++) {
        ps_t time = (ps_t)((double)sample / rate * PS_PER_S);
        for (size_t i = 0; i < count; i++) {
            strbuf_append_char(&text, track_seek(&cursors[i], time) == LEVEL_1 ? '1' : '0');
            strbuf_append_char(&text, i + 1 < count ? ',' : '\n');
        }
    }
    const char *path = test_write_file("analyser.csv", strbuf_text(&text));
    strbuf_finish(&text);
    free(cursors);
    capture_destroy(capture);
    return path;
}
