#include "sim/verilator/library.h"

#include "base/embedded.h"
#include "base/file.h"
#include "base/output.h"
#include "base/process.h"
#include "base/strbuf.h"
#include "base/text.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#define TIME_LIMIT_MS (30 * 60 * 1000)
#define MAX_CACHED_BYTES (512 * MEBIBYTE)
/* Part of every key: raise it when the commands below change. */
#define RECIPE "1"

#define ARGV(...) ((const char *const[]){__VA_ARGS__, NULL})
#define COMPILE "g++", "-std=c++17", "-w", "-pipe", "-fPIC", "-fvisibility=hidden", "-pthread"

/* One file of the cache. Beside it lies the whole of its key, so a hash need not be trusted. */
struct entry {
    char *key;
    char *path, *key_path; /* NULL without a cache */
};

struct build {
    const char *folder;
    char *include; /* Verilator's headers */
    struct diag *diag;
};

/* Makes the folder if need be. NULL if there can be none. */
static char *cache_folder(void)
{
    const char *base = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    char *folder = NULL;
    if (base && base[0] == '/')
        folder = must_format("%s/sideport/verilator/", base);
    else if (home && home[0] == '/')
        folder = must_format("%s/.cache/sideport/verilator/", home);
    else
        return NULL;
    for (char *slash = strchr(folder + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(folder, S_IRWXU);
        *slash = '/';
    }
    if (path_is_folder(folder))
        return folder;
    free(folder);
    return NULL;
}

static struct entry entry_for(const char *first, const char *second, const char *extension)
{
    struct utsname system = {0};
    uname(&system);
    struct entry entry = {
        .key = must_format("recipe " RECIPE " on %s\n%s\n%s", system.machine, first, second)};
    uint64_t hash = UINT64_C(0xCBF29CE484222325); /* FNV-1a */
    for (const char *at = entry.key; *at; at++)
        hash = (hash ^ (unsigned char)*at) * UINT64_C(0x100000001B3);
    char *folder = cache_folder();
    if (folder) {
        entry.path = must_format("%s%016" PRIx64 "%s", folder, hash, extension);
        entry.key_path = must_format("%s.key", entry.path);
    }
    free(folder);
    return entry;
}

static void entry_finish(struct entry *entry)
{
    free(entry->key);
    free(entry->path);
    free(entry->key_path);
}

static bool entry_exists(const struct entry *entry)
{
    struct diag ignored;
    size_t size = 0;
    unsigned char *key =
        entry->path ? file_read(entry->key_path, MAX_CACHED_BYTES, &size, &ignored) : NULL;
    bool exists = key && size == strlen(entry->key) && memcmp(key, entry->key, size) == 0 &&
                  path_exists(entry->path);
    free(key);
    return exists;
}

/* A cache that cannot be written costs only time, so nothing is reported. */
static void entry_store(const struct entry *entry, const char *folder, const char *name)
{
    struct diag ignored;
    size_t size = 0;
    char *built = path_join(folder, name);
    unsigned char *bytes = entry->path ? file_read(built, MAX_CACHED_BYTES, &size, &ignored) : NULL;
    if (bytes && output_write_file(entry->path, bytes, size, &ignored))
        output_write_file(entry->key_path, entry->key, strlen(entry->key), &ignored);
    free(bytes);
    free(built);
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
        struct entry entry = entry_for(verilator, compiler, ".o");
        if (entry_exists(&entry)) {
            object = must_strdup(entry.path);
        } else if (compile_runtime(build)) {
            entry_store(&entry, build->folder, "runtime.o");
            object = must_strdup("runtime.o");
        }
        entry_finish(&entry);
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

static bool build_and_load(struct model_library *library, const struct entry *entry,
                           const char *verilog, const char *shim, struct diag *diag)
{
    char *folder = temp_folder_create(diag);
    if (!folder)
        return false;
    char *built = path_join(folder, "model.so");
    bool loaded = compile(&(struct build){.folder = folder, .diag = diag}, verilog, shim);
    if (loaded) {
        entry_store(entry, folder, "model.so");
        /* Either folder may be one that code cannot be run from. */
        loaded =
            (entry_exists(entry) && load(library, entry->path, diag)) || load(library, built, diag);
    }
    free(built);
    temp_folder_destroy(folder);
    return loaded;
}

bool model_library_open(struct model_library *library, const char *verilog, struct diag *diag)
{
    const char *shim = (const char *)embedded_find("sim/verilator/shim.cpp")->data;
    struct entry entry = entry_for(shim, verilog, ".so");
    struct diag ignored; /* a cached library that does not load is built again */
    bool loaded = (entry_exists(&entry) && load(library, entry.path, &ignored)) ||
                  build_and_load(library, &entry, verilog, shim, diag);
    entry_finish(&entry);
    return loaded;
}

void model_library_close(struct model_library *library)
{
    if (library->handle)
        dlclose(library->handle);
    *library = (struct model_library){0};
}
