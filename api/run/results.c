#include "api/run/results.h"

#include "api/call/options.h"
#include "api/call/outputs.h"
#include "api/call/paths.h"
#include "base/formats/png.h"
#include "base/text/text.h"
#include "host/devices/keys.h"
#include "host/devices/vdp_picture.h"
#include "os/files/file.h"
#include "report/core/json.h"
#include "report/core/print.h"

#include <inttypes.h>

static bool open_screenshot(struct results *results, const struct session *session,
                            struct call *call)
{
    const char *path = option_value(call, "screenshot");
    if (path && !machine_vdp(computer_machine(session->computer)))
        return diag_fail(&call->diag, "--screenshot: the host %s has no video chip",
                         session->card.host->name);
    return outputs_open(call, "screenshot", &results->screenshot);
}

static bool open_saved_images(struct results *results, struct call *call)
{
    size_t at = 0;
    size_t index = 0;
    for (const char *path; (path = option_next(call, "save-image", &at)); index++) {
        if (index == results->image_count)
            return diag_fail(&call->diag,
                             "--save-image %s: there is no%s disk or data pack to save; each one "
                             "saves the next of PROGRAM and --media",
                             path, index ? " further" : "");
        const struct program *image = results->images[index];
        bool is_disk = image->kind == PROGRAM_DISK;
        if (path_has_extension(path, is_disk ? ".ddp" : ".dsk") || path_has_extension(path, ".gz"))
            return diag_fail(
                &call->diag, "--save-image %s: %s is saved as the plain %s that it is; name it %s",
                path, image->name, is_disk ? "disk" : "data pack", is_disk ? ".dsk" : ".ddp");
        if (!claim_output(call, path) || !output_open(&results->saved[index], path, &call->diag))
            return false;
    }
    return true;
}

bool results_open(struct results *results, const struct session *session, struct call *call)
{
    const struct machine_config *config = &session->config.machine;
    if (program_is_medium(config->program))
        results->images[results->image_count++] = config->program;
    for (size_t i = 0; i < config->media_count; i++)
        results->images[results->image_count++] = config->media[i];
    return open_screenshot(results, session, call) && open_saved_images(results, call);
}

static void report_printer(const struct machine *machine, struct call *call)
{
    char *text = machine_printer_text(machine);
    cJSON_AddStringToObject(call->report->json, "printer_text", text);
    if (*text)
        print_styled(call->report, STYLE_BOLD, "\nPrinter\n");
    struct lines lines = {.rest = text};
    for (const char *line; *text && (line = lines_next(&lines));)
        print(call->report, "%s%s\n", *line ? "  " : "", line);
    free(text);
}

static void report_media(const struct results *results, const struct machine *machine,
                         struct call *call)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "media");
    for (size_t i = 0; i < results->image_count; i++) {
        const struct program *image = results->images[i];
        const char *drive = NULL;
        const struct medium *medium = machine_medium(machine, image, &drive);
        const char *title = program_title(image);
        bool changed = medium_changed(medium);
        cJSON *entry = result_append_object(list);
        cJSON_AddStringToObject(entry, "drive", drive);
        cJSON_AddStringToObject(entry, "file", image->name);
        result_add_text(entry, "title", title);
        cJSON_AddNumberToObject(entry, "reads", (double)medium->reads);
        cJSON_AddNumberToObject(entry, "writes", (double)medium->writes);
        cJSON_AddBoolToObject(entry, "changed", changed);
        if (i == 0)
            print(call->report, "\n");
        print_wrapped(call->report, STYLE_PLAIN, 0,
                      "In %s, %s: %" PRIu64 " block reads, %" PRIu64 " writes.%s", drive,
                      title ? title : path_name(image->name), medium->reads, medium->writes,
                      changed && !results->saved[i].stream
                          ? " Only a copy was changed; --save-image FILE would keep it."
                          : "");
    }
}

static void report_typing(const struct script *script, const struct machine *machine,
                          struct call *call)
{
    if (!script)
        return;
    const struct script_step *step = machine_script_step(machine);
    size_t done = step ? (size_t)(step - script->steps) : script->count;
    cJSON *typing = cJSON_AddObjectToObject(call->report->json, "typing");
    cJSON_AddNumberToObject(typing, "steps", (double)script->count);
    cJSON_AddNumberToObject(typing, "done", (double)done);
    if (!step)
        return;
    print(call->report, "\n");
    print_wrapped(call->report, STYLE_WARNING, 0,
                  "The run ended before the typing did, at step %zu of %zu: %s \"%s\".", done + 1,
                  script->count,
                  step->kind == STEP_KEY ? "the software had yet to read" : "it was in",
                  step->spelling);
}

void results_report(const struct results *results, const struct session *session, struct call *call)
{
    const struct machine *machine = computer_machine(session->computer);
    report_printer(machine, call);
    report_media(results, machine, call);
    report_typing(session->config.machine.script, machine, call);
}

static void write_picture(FILE *stream, const struct vdp *vdp)
{
    uint8_t *pixels = must_alloc(VDP_WIDTH, VDP_HEIGHT);
    vdp_draw(vdp, pixels);
    struct strbuf png = {0};
    png_encode(&png, &(struct png_image){VDP_WIDTH, VDP_HEIGHT, pixels,
                                         (const uint8_t *)vdp_palette, VDP_COLOURS});
    fwrite(png.data, 1, png.length, stream);
    strbuf_finish(&png);
    free(pixels);
}

bool results_write(struct results *results, const struct session *session, struct call *call)
{
    const struct machine *machine = computer_machine(session->computer);
    bool written = true;
    for (size_t i = 0; i < results->image_count && results->saved[i].stream; i++) {
        const char *drive = NULL;
        const struct medium *medium = machine_medium(machine, results->images[i], &drive);
        fwrite(medium->bytes, 1, medium->source->size, results->saved[i].stream);
        written &= outputs_commit(call, &results->saved[i]);
    }
    if (results->screenshot.stream)
        write_picture(results->screenshot.stream, machine_vdp(machine));
    return outputs_commit(call, &results->screenshot) && written;
}

void results_close(struct results *results)
{
    output_abandon(&results->screenshot);
    for (size_t i = 0; i < results->image_count; i++)
        output_abandon(&results->saved[i]);
}
