#include "api/run/results.h"

#include "api/call/options.h"
#include "api/call/paths.h"
#include "base/formats/png.h"
#include "host/devices/vdp_picture.h"
#include "os/files/file.h"

static bool open_screenshot(struct results *results, const struct session *session,
                            struct call *call)
{
    const char *path = option_value(call, "screenshot");
    if (path && !machine_vdp(computer_machine(session->computer)))
        return diag_fail(&call->diag, "--screenshot: the host %s has no video chip",
                         session->card->host->name);
    return outputs_open(call, "screenshot", &results->screenshot);
}

static bool open_saved_images(struct results *results, struct call *call)
{
    for (const char **path = option_list(call, "save-image"); *path;
         path++, results->saved_count++) {
        size_t index = results->saved_count;
        if (index == results->image_count)
            return diag_fail(&call->diag,
                             "--save-image %s: there is no%s disk or data pack to save; each one "
                             "saves the next of PROGRAM and --media",
                             *path, index ? " further" : "");
        const struct program *image = results->images[index];
        bool is_disk = image->kind == PROGRAM_DISK;
        if (path_has_extension(*path, is_disk ? ".ddp" : ".dsk") ||
            path_has_extension(*path, ".gz"))
            return diag_fail(
                &call->diag, "--save-image %s: %s is saved as the plain %s that it is; name it %s",
                *path, image->name, is_disk ? "disk" : "data pack", is_disk ? ".dsk" : ".ddp");
        if (!claim_output(call, *path) || !output_open(&results->saved[index], *path, &call->diag))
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

void results_report(const struct results *results, const struct session *session, struct call *call)
{
    const struct machine *machine = computer_machine(session->computer);
    report_printer(call->report, machine);
    report_media(call->report, machine, results->images, results->image_count,
                 results->saved_count);
    report_typing(call->report, machine, session->config.machine.script);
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
    for (size_t i = 0; i < results->saved_count; i++) {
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
