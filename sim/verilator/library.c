#include "sim/verilator/verilator.h"

#include "os/files/files.h"
#include "os/processes/processes.h"
#include "sim/verilator/cache.h"

#include <string.h>

#define TIME_LIMIT_MS (30 * 60 * 1000)
/* Part of every key: raise it when the commands below change. */
#define RECIPE "1"

#define ARGV(...) ((const char *const[]){__VA_ARGS__, NULL})
#define COMPILE "g++", "-std=c++17", "-w", "-pipe", "-fPIC", "-fvisibility=hidden", "-pthread"

struct build {
    struct arena *arena;
    const struct surroundings *surroundings;
    const char *folder;
    struct diag *diag;
};

static struct cache_entry entry_for(const struct build *build, const char *first,
                                    const char *second, const char *extension)
{
    char *key = arena_format(build->arena, "recipe " RECIPE "\n%s\n%s", first, second);
    return cache_entry_for(build->arena, build->surroundings->cache_folder, key, extension);
}

static const char *path_in(const struct build *build, const char *folder, const char *name)
{
    return arena_adopt(build->arena, path_join(folder, name));
}

static bool put(const struct build *build, const char *name, const char *text)
{
    return output_write_file(path_in(build, build->folder, name), text, strlen(text), build->diag);
}

static bool run(const struct build *build, const char *const *argv)
{
    struct process_desc desc = {.surroundings = build->surroundings,
                                .argv = argv,
                                .folder = build->folder,
                                .time_limit_ms = TIME_LIMIT_MS};
    return process_check(&desc, build->diag);
}

/* What a program prints; NULL on failure. */
static char *ask(const struct build *build, const char *const *argv)
{
    struct process_result result;
    if (!process_run(&(struct process_desc){.surroundings = build->surroundings,
                                            .argv = argv,
                                            .time_limit_ms = TIME_LIMIT_MS},
                     &result, build->diag))
        return NULL;
    char *answer = result.status == 0 ? arena_strdup(build->arena, text_trim(result.out)) : NULL;
    if (!answer)
        diag_fail(build->diag, "%s %s failed: %s", argv[0], argv[1], text_trim(result.err));
    process_result_finish(&result);
    return answer;
}

/* Verilator's own library takes longer to compile than most cards, so all of them share one. */
static const char *runtime_object(const struct build *build, const char *include)
{
    const char *verilator = ask(build, ARGV("verilator", "--version"));
    const char *compiler = verilator ? ask(build, ARGV("g++", "--version")) : NULL;
    if (!compiler)
        return NULL;
    struct cache_entry entry = entry_for(build, verilator, compiler, ".o");
    if (cache_find(&entry))
        return entry.path;
    if (!put(build, "runtime.cpp",
             "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n") ||
        !run(build, ARGV(COMPILE, "-O0", "-I", include, "-c", "runtime.cpp")))
        return NULL;
    const char *object = path_in(build, build->folder, "runtime.o");
    cache_store(&entry, object);
    return object;
}

/* One unit for all, since each would spend most of its time on the same headers. */
static bool write_unit(const struct build *build, const char *shim)
{
    struct listing sources;
    if (!folder_list(&sources, path_in(build, build->folder, "model"), SIZE_MAX, build->diag))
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
    return put(build, "unit.cpp", arena_take(build->arena, &unit));
}

static bool compile(const struct build *build, const char *verilog, const char *shim)
{
    char *root = ask(build, ARGV("verilator", "--getenv", "VERILATOR_ROOT"));
    if (!root)
        return false;
    const char *include = path_in(build, root, "include");
    const char *runtime = NULL;
    if (put(build, "card.v", verilog) &&
        run(build, ARGV("verilator", "--cc", "--no-timing", "-Wno-fatal", "-Wno-lint", "-O3",
                        "--x-assign", "0", "--x-initial", "0", "--unroll-count", "2",
                        "--converge-limit", "10000", "--top-module", "sideport_engine", "--prefix",
                        "Vmodel", "--Mdir", "model", "card.v")) &&
        write_unit(build, shim))
        runtime = runtime_object(build, include);
    return runtime && run(build, ARGV(COMPILE, "-O1", "-I", include, "-shared", "-s", "-o",
                                      "model.so", "unit.cpp", runtime));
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
    const char *built = path_in(build, folder, "model.so");
    const struct model_calls *calls = NULL;
    if (compile(build, verilog, shim)) {
        cache_store(entry, built);
        /* Either folder may be one that code cannot be run from. */
        calls = cache_find(entry) ? load(entry->path, build->diag) : NULL;
        calls = calls ? calls : load(built, build->diag);
    }
    temp_folder_destroy(folder);
    return calls;
}

const struct model_calls *
model_library_load(const char *verilog, const struct surroundings *surroundings, struct diag *diag)
{
    if (!plugin_possible(diag))
        return NULL;
    struct arena arena = {0};
    struct build build = {.arena = &arena, .surroundings = surroundings, .diag = diag};
    const char *shim = (const char *)embedded_find("sim/verilator/shim.cpp")->data;
    struct cache_entry entry = entry_for(&build, shim, verilog, ".so");
    struct diag ignored; /* a cached library that does not load is built again */
    const struct model_calls *calls = cache_find(&entry) ? load(entry.path, &ignored) : NULL;
    calls = calls ? calls : build_and_load(&build, &entry, verilog, shim);
    arena_finish(&arena);
    return calls;
}
