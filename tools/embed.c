/* Build tool: writes the table declared in base/core/core.h.
 *
 *     embed OUTPUT.c [NAME FILE]...
 *
 * Each FILE's bytes are stored under NAME, followed by a NUL; the table is sorted by name. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BYTES_PER_LINE = 24
};

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static bool write_array(FILE *out, size_t index, const char *path)
{
    FILE *in = fopen(path, "rb");
    if (!in)
        return false;
    fprintf(out, "static const unsigned char data%zu[] = {\n", index);
    size_t size = 0;
    for (int byte = getc(in); byte != EOF; byte = getc(in))
        fprintf(out, "%d,%s", byte, ++size % BYTES_PER_LINE ? "" : "\n");
    fputs("0};\n", out);
    bool complete = !ferror(in);
    return fclose(in) == 0 && complete;
}

static void write_table(FILE *out, char *const *pairs, size_t count)
{
    fputs("const struct embedded_file embedded_files[] = {\n", out);
    for (size_t i = 0; i < count; i++) {
        fputs("    {\"", out);
        for (const char *c = pairs[2 * i]; *c; c++)
            fprintf(out, "\\%03o", (unsigned char)*c);
        fprintf(out, "\", data%zu, sizeof data%zu - 1},\n", i, i);
    }
    fprintf(out, "    {0}};\nconst size_t embedded_file_count = %zu;\n", count);
}

int main(int argc, char **argv)
{
    if (argc < 2 || argc % 2 != 0) {
        fputs("usage: embed OUTPUT.c [NAME FILE]...\n", stderr);
        return EXIT_FAILURE;
    }
    char **pairs = argv + 2;
    size_t count = (size_t)(argc - 2) / 2;
    qsort((void *)pairs, count, 2 * sizeof *pairs, compare_names);

    FILE *out = fopen(argv[1], "w");
    if (!out) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    fputs("#include \"base/core/core.h\"\n", out);
    for (size_t i = 0; i < count; i++) {
        if (!write_array(out, i, pairs[2 * i + 1])) {
            perror(pairs[2 * i + 1]);
            fclose(out);
            return EXIT_FAILURE;
        }
    }
    write_table(out, pairs, count);
    bool failed = ferror(out);
    if (fclose(out) != 0 || failed) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
