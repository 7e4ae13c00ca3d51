#include "sim/verilator/library.h"

#include "base/core/embedded.h"
#include "base/core/strbuf.h"
#include "base/text/text.h"
#include "os/files/file.h"
#include "os/files/output.h"
#include "os/processes/process.h"
#include "sim/verilator/cache.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <string.h>

#define TIME_LIMIT_MS (30 * 60 * 1000)
/* Part of every key: raise it when the commands below change. */
#define RECIPE "1"

#define ARGV(...) ((const char *const[]){__VA_ARGS__, NULL})
#define COMPILE "g++", "-std=c++17", "-w", "-pipe", "-fPIC", "-fvisibility=hidden", "-pthread"

struct build {
    const char *folder;
    char *include; /* Verilator's headers */
    struct diag *diag;
};

static struct cache_entry entry_for(const char *first, const char *second, const char *extension)
{
    struct cache_entry entry;
    char *key = must_format("recipe " RECIPE "\n%s\n%s", first, second);
    cache_entry_init(&entry, key, extension);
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
    struct process_desc desc = {
        .argv = argv, .folder = build->folder, .time_limit_ms = TIME_LIMIT_MS};
    return process_check(&desc, build->diag);
}

/* What a program prints, to free; NULL on failure. */
static char *ask(const struct build *build, const char *const *argv)
{
    struct process_result result;
    if (!process_run(&(struct process_desc){.argv = argv, .time_limit_ms = TIME_LIMIT_MS}, &result,
                     build->diag))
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
        struct cache_entry entry = entry_for(verilator, compiler, ".o");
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
    DIR *folder = opendir(path);
    free(path);
    if (!folder)
        return diag_fail(build->diag, "Verilator made no sources: %s", strerror(errno));
    struct strbuf unit = {0};
    strbuf_append(&unit, "#include \"verilated.h\"\n"
                         "void sideport_fatal(const char *, int, const char *, const char *);\n"
                         "#define VL_FATAL_MT sideport_fatal\n");
    for (const struct dirent *file; (file = readdir(folder));) {
        if (path_has_extension(file->d_name, ".cpp"))
            strbuf_printf(&unit, "#include \"model/%s\"\n", file->d_name);
    }
    closedir(folder);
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

static bool load(struct model_library *library, const char *path, struct diag *diag)
{
    library->handle = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    library->calls = library->handle ? dlsym(library->handle, "sideport_model") : NULL;
    if (library->calls)
        return true;
    diag_fail(diag, "cannot load the compiled card: %s", dlerror());
    model_library_close(library);
    return false;
}

static bool build_and_load(struct model_library *library, const struct cache_entry *entry,
                           const char *verilog, const char *shim, struct diag *diag)
{
    char *folder = temp_folder_create(diag);
    if (!folder)
        return false;
    char *built = path_join(folder, "model.so");
    bool loaded = compile(&(struct build){.folder = folder, .diag = diag}, verilog, shim);
    if (loaded) {
        cache_store(entry, built);
        /* Either folder may be one that code cannot be run from. */
        loaded =
            (cache_find(entry) && load(library, entry->path, diag)) || load(library, built, diag);
    }
    free(built);
    temp_folder_destroy(folder);
    return loaded;
}

bool model_library_open(struct model_library *library, const char *verilog, struct diag *diag)
{
    const char *shim = (const char *)embedded_find("sim/verilator/shim.cpp")->data;
    struct cache_entry entry = entry_for(shim, verilog, ".so");
    struct diag ignored; /* a cached library that does not load is built again */
    bool loaded = (cache_find(&entry) && load(library, entry.path, &ignored)) ||
                  build_and_load(library, &entry, verilog, shim, diag);
    cache_entry_finish(&entry);
    return loaded;
}

void model_library_close(struct model_library *library)
{
    if (library->handle)
        dlclose(library->handle);
    *library = (struct model_library){0};
}
