/* The library as a user meets it: installed, and found by pkg-config from outside the tree. */
#include "tests/support/run.h"

#include <stdlib.h>

#ifdef __SANITIZE_ADDRESS__
#define COMPILE "cc -fsanitize=address,undefined -Wall -Wextra -Werror"
#else
#define COMPILE "cc -Wall -Wextra -Werror"
#endif

static const char *output_of(const char *line)
{
    struct run run = test_shell(line);
    ck_assert_msg(run.status == 0, "%s\nexits %d: %.2000s", line, run.status, run.err);
    return run.out;
}

/* Installs into the test's folder, and points pkg-config and the shell's $LIB there. */
static void install(void)
{
    const char *root = test_temp_path("root");
    ASSERT_STATUS(RUN_PROGRAM("meson", "install", "-C", test_build_path(""), "--no-rebuild",
                              "--tags", "runtime,devel", "--destdir", root),
                  0);
    const char *lib =
        output_of("printf %s \"$(dirname \"$(find \"$PWD\" -name libsideport.a)\")\"");
    setenv("LIB", lib, 1);
    setenv("PKG_CONFIG_LIBDIR", test_format("%s/pkgconfig", lib), 1);
    setenv("PKG_CONFIG_SYSROOT_DIR", root, 1);
}

START_TEST(both_libraries_export_the_header_and_nothing_else)
{
    install();
    const char *declared =
        output_of("echo '#include <sideport.h>' | cc -E -P $(pkg-config --cflags sideport) - | "
                  "grep -v '^typedef' | grep -oE '\\<sideport_[a-z0-9_]+\\(' | tr -d '(' | sort");
    ASSERT_CONTAINS(declared, "\nsideport_card_open\n");
    const char *names = "--defined-only | awk 'NF == 3 { print $3 }' | sort";
    ck_assert_str_eq(output_of(test_format("nm -D \"$LIB\"/libsideport.so %s", names)), declared);
    ck_assert_str_eq(output_of(test_format("nm -g \"$LIB\"/libsideport.a %s", names)), declared);
}
END_TEST

START_TEST(the_header_stands_alone_in_c_and_cpp)
{
    NEED_PROGRAM("c++");
    install();
    test_write_file("user.c", "#include <sideport.h>\n");
    output_of(
        "flags=\"-fsyntax-only -Wall -Wextra -Wpedantic -Werror $(pkg-config --cflags sideport)\""
        " && cc -std=c99 $flags user.c && c++ -x c++ -std=c++11 $flags user.c");
}
END_TEST

/* Builds an example as its opening comment says, and gives what it prints. */
static const char *run_example(const char *name, bool is_static, const char *more_libraries)
{
    output_of(test_format("cp \"$SOURCE\"/docs/examples/%s.c example.c && " COMPILE
                          " example.c -o example $(pkg-config %s --cflags --libs sideport) %s",
                          name, is_static ? "--static" : "", more_libraries));
    const char *needed = output_of("readelf --dynamic example");
    ck_assert_int_eq(strstr(needed, "[libsideport.so.0]") == NULL, is_static);
    return output_of("LD_LIBRARY_PATH=\"$LIB\" ./example");
}

START_TEST(the_examples_build_and_run_shared_and_static)
{
    bool is_static = _i;
    install();
    if (is_static)
        output_of("rm \"$LIB\"/libsideport.so*");
    /* Coleco's manual gives the dialler port 1E. */
    ASSERT_CONTAINS(run_example("ask", is_static, ""),
                    "As made, it stores at the ports [30] (decimal), with no conflict.\nWith U1.2");
    ASSERT_CONTAINS(run_example("emulator", is_static, "-lz80ex"), "U4.9 is at 1.");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = SUITE_OF("installed", both_libraries_export_the_header_and_nothing_else,
                            the_header_stands_alone_in_c_and_cpp);
    test_add_loop(suite, the_examples_build_and_run_shared_and_static, 2);
    return suite;
}
