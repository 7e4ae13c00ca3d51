// Verilator without delays, driven from a C++ loop: a list of bus cycles played round and round,
// with one evaluation at each half clock in which a pin moves. Built with --trace, it moves every
// pin and writes a VCD; without, only those that the card uses.
//     Vcard CYCLES CLOCKS [VCD]
#include "Vcard.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

#include <cstdio>
#include <cstdlib>
#include <vector>

enum Kind { FETCH, READ, IN, OUT, IDLE }; // as in bus.v

struct Bus {
    Vcard card;
    uint64_t half_clocks = 0, toggles = 0;
    unsigned refresh = 0;
    bool q1 = false;
#if VM_TRACE
    VerilatedVcdC vcd;
#endif

    // Evaluates the present half clock, and lets `count` of them pass.
    void pass(unsigned count)
    {
#if VM_TRACE
        for (; count; count--) {
            card.clk = !(half_clocks & 1);
            card.eval();
            vcd.dump(half_clocks++ * 139680);
        }
#else
        card.eval();
        half_clocks += count;
#endif
        toggles += card.q1 != q1;
        q1 = card.q1;
    }

    void fetch(unsigned data)
    {
        card.m1_n = 0;
        pass(1);
        card.mreq_n = card.rd_n = 0;
        pass(1);
        card.d = data;
        card.wait_n = 0;
        pass(VM_TRACE ? 2 : 4);
        card.wait_n = 1;
        if (VM_TRACE)
            pass(2);
        card.m1_n = card.mreq_n = card.rd_n = 1;
        card.rfsh_n = 0;
        card.a = refresh++ & 0x7F;
        card.d = 0xFF;
        pass(VM_TRACE ? 1 : 4);
        if (!VM_TRACE)
            return;
        card.mreq_n = 0;
        pass(2);
        card.mreq_n = 1;
        pass(1);
    }

    void read(unsigned data)
    {
        pass(1);
        card.mreq_n = card.rd_n = 0;
        pass(1);
        card.d = data;
        pass(3);
        card.mreq_n = card.rd_n = 1;
        card.d = 0xFF;
        pass(1);
    }

    void port(CData &strobe_n, unsigned data)
    {
        pass(1);
        card.d = data;
        pass(1);
        card.iorq_n = strobe_n = 0;
        pass(5);
        card.iorq_n = strobe_n = 1;
        pass(1);
    }

    void play(unsigned cycle)
    {
        unsigned kind = cycle >> 24, data = cycle & 0xFF;
        card.rfsh_n = 1;
        if (kind == IDLE)
            return pass(2 * data);
        card.a = cycle >> 8 & 0xFFFF;
        if (kind == FETCH)
            fetch(data);
        else if (kind == READ)
            read(data);
        else
            port(kind == IN ? card.rd_n : card.wr_n, data);
    }
};

int main(int argc, char **argv)
{
    FILE *file = argc == 3 + VM_TRACE ? fopen(argv[1], "r") : nullptr;
    if (!file)
        return 2;
    std::vector<unsigned> cycles;
    for (unsigned cycle; fscanf(file, "%x", &cycle) == 1;)
        cycles.push_back(cycle);
    fclose(file);

    Verilated::traceEverOn(VM_TRACE);
    Bus bus;
#if VM_TRACE
    bus.card.trace(&bus.vcd, 99);
    bus.vcd.open(argv[3]);
#endif
    Vcard &card = bus.card;
    card.m1_n = card.mreq_n = card.iorq_n = card.rd_n = card.wr_n = card.wait_n = 1;
    bus.pass(2);
    card.reset_n = 1;
    uint64_t end = 2 * strtoull(argv[2], nullptr, 10);
    for (size_t at = 0; bus.half_clocks < end; at = at + 1 == cycles.size() ? 0 : at + 1)
        bus.play(cycles[at]);
    printf("toggles %llu\n", static_cast<unsigned long long>(bus.toggles));
    return 0;
}
