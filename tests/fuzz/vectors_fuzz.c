/* Vector tables, and the CSV reader under them, against a 16-pin counter. */
#include "tests/fuzz/fuzz.h"

#include "verify/vectors/vectors.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    static struct board *bench;
    static struct netlist *netlist;
    if (!bench) {
        bench = bench_for_type("74LS161", &diag);
        netlist = board_build(bench, NULL, NULL, 0, &diag);
    }
    struct vectors_config config = {.netlist = netlist,
                                    .options = SIM_OPTIONS_DEFAULT,
                                    .name = "table.csv",
                                    .bytes = data,
                                    .size = size,
                                    .bare_ref = BENCH_REF};
    struct vectors_result result;
    if (vectors_run(&config, &result, &diag))
        vectors_result_finish(&result);
    return 0;
}
