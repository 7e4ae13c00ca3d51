#include "sim/verilator/library.h"

#include "base/core/embedded.h"
#include "base/core/strbuf.h"
#include "base/text/text.h"
#include "os/files/file.h"
#include "os/files/folder.h"
#include "os/files/output.h"
#include "os/processes/plugin.h"
#include "os/processes/process.h"
#include "sim/verilator/cache.h"

#include <string.h>

#define TIME_LIMIT_MS (30 * 60 * 1000)
/* Part of every key: raise it when the commands below change. */
#define RECIPE "1"

#define ARGV(...) ((const char *const[]){__VA_ARGS__, NULL})
#define COMPILE "g++", "-std=c++17", "-w", "-pipe", "-fPIC", "-fvisibility=hidden", "-pthread"

struct build {
    const struct surroundings *surroundings;
    const char *folder;
    char *include; /* Verilator's headers */
    struct diag *diag;
};

static struct cache_entry entry_for(const struct build *build, const char *first,
                                    const char *second, const char *extension)
{
    struct cache_entry entry;
    char *key = must_format("recipe " RECIPE "\n%s\n%s", first, second);
    cache_entry_init(&entry, build->surroundings->cache_folder, key, extension);
    free(key);
    return entry;
}

static bool put(const struct build *build, const char *name, const char *text)
{
    char *path = path_join(build->folder, name);
    bool written = output_write_file(path, text, strlen(text), build->diag);
    free(path);
    return written;
}

static bool run(const struct build *build, const char *const *argv)
{
    struct process_desc desc = {.surroundings = build->surroundings,
                                .argv = argv,
                                .folder = build->folder,
                                .time_limit_ms = TIME_LIMIT_MS};
    return process_check(&desc, build->diag);
}

/* What a program prints, to free; NULL on failure. */
static char *ask(const struct build *build, const char *const *argv)
{
    struct process_result result;
    if (!process_run(&(struct process_desc){.surroundings = build->surroundings,
                                            .argv = argv,
                                            .time_limit_ms = TIME_LIMIT_MS},
                     &result, build->diag))
        return NULL;
    char *answer = result.status == 0 ? must_strdup(text_trim(result.out)) : NULL;
    if (!answer)
        diag_fail(build->diag, "%s %s failed: %s", argv[0], argv[1], text_trim(result.err));
    process_result_finish(&result);
    return answer;
}

static bool compile_runtime(const struct build *build)
{
    return put(build, "runtime.cpp",
               "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n") &&
           run(build, ARGV(COMPILE, "-O0", "-I", build->include, "-c", "runtime.cpp"));
}

/* Verilator's own library takes longer to compile than most cards, so all of them share one. */
static char *runtime_object(const struct build *build)
{
    char *verilator = ask(build, ARGV("verilator", "--version"));
    char *compiler = verilator ? ask(build, ARGV("g++", "--version")) : NULL;
    char *object = NULL;
    if (compiler) {
        struct cache_entry entry = entry_for(build, verilator, compiler, ".o");
        if (cache_find(&entry)) {
            object = must_strdup(entry.path);
        } else if (compile_runtime(build)) {
            object = path_join(build->folder, "runtime.o");
            cache_store(&entry, object);
        }
        cache_entry_finish(&entry);
    }
    free(verilator);
    free(compiler);
    return object;
}

/* One unit for all, since each would spend most of its time on the same headers. */
static bool write_unit(const struct build *build, const char *shim)
{
    char *path = path_join(build->folder, "model");
    struct listing sources;
    const bool listed = folder_list(&sources, path, SIZE_MAX, build->diag);
    free(path);
    if (!listed)
        return diag_prefix(build->diag, "Verilator made no sources");
    struct strbuf unit = {0};
    strbuf_append(&unit, "#include \"verilated.h\"\n"
                         "void sideport_fatal(const char *, int, const char *, const char *);\n"
                         "#define VL_FATAL_MT sideport_fatal\n");
    for (size_t i = 0; i < sources.count; i++) {
        if (path_has_extension(sources.paths[i], ".cpp"))
            strbuf_printf(&unit, "#include \"model/%s\"\n", path_name(sources.paths[i]));
    }
    listing_finish(&sources);
    strbuf_append(&unit, shim);
    bool written = put(build, "unit.cpp", unit.data);
    strbuf_finish(&unit);
    return written;
}

static bool compile(struct build *build, const char *verilog, const char *shim)
{
    char *root = ask(build, ARGV("verilator", "--getenv", "VERILATOR_ROOT"));
    if (!root)
        return false;
    build->include = path_join(root, "include");
    free(root);
    char *runtime = NULL;
    if (put(build, "card.v", verilog) &&
        run(build, ARGV("verilator", "--cc", "--no-timing", "-Wno-fatal", "-Wno-lint", "-O3",
                        "--x-assign", "0", "--x-initial", "0", "--unroll-count", "2",
                        "--converge-limit", "10000", "--top-module", "sideport_engine", "--prefix",
                        "Vmodel", "--Mdir", "model", "card.v")) &&
        write_unit(build, shim))
        runtime = runtime_object(build);
    bool compiled = runtime && run(build, ARGV(COMPILE, "-O1", "-I", build->include, "-shared",
                                               "-s", "-o", "model.so", "unit.cpp", runtime));
    free(runtime);
    free(build->include);
    return compiled;
}

static const struct model_calls *load(const char *path, struct diag *diag)
{
    const struct model_calls *calls = plugin_load(path, "sideport_model", diag);
    if (!calls)
        diag_prefix(diag, "cannot load the compiled card");
    return calls;
}

static const struct model_calls *build_and_load(struct build *build,
                                                const struct cache_entry *entry,
                                                const char *verilog, const char *shim)
{
    char *folder = temp_folder_create(build->surroundings, build->diag);
    if (!folder)
        return NULL;
    build->folder = folder;
    char *built = path_join(folder, "model.so");
    const struct model_calls *calls = NULL;
    if (compile(build, verilog, shim)) {
        cache_store(entry, built);
        /* Either folder may be one that code cannot be run from. */
        calls = cache_find(entry) ? load(entry->path, build->diag) : NULL;
        calls = calls ? calls : load(built, build->diag);
    }
    free(built);
    temp_folder_destroy(folder);
    return calls;
}

const struct model_calls *
model_library_load(const char *verilog, const struct surroundings *surroundings, struct diag *diag)
{
    if (!plugin_possible(diag))
        return NULL;
    struct build build = {.surroundings = surroundings, .diag = diag};
    const char *shim = (const char *)embedded_find("sim/verilator/shim.cpp")->data;
    struct cache_entry entry = entry_for(&build, shim, verilog, ".so");
    struct diag ignored; /* a cached library that does not load is built again */
    const struct model_calls *calls = cache_find(&entry) ? load(entry.path, &ignored) : NULL;
    calls = calls ? calls : build_and_load(&build, &entry, verilog, shim);
    cache_entry_finish(&entry);
    return calls;
}
