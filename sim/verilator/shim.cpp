// The calls of sim/verilator/verilator.h, around the class that Verilator makes. This is compiled at
// run time, after the generated sources and in one unit with them.
#include <csetjmp>

namespace {

struct Model {
    VerilatedContext context;
    Vmodel *top;
};

thread_local std::jmp_buf *way_out;

void *create(uint32_t **inputs, const uint32_t **outputs)
{
    Model *model = new Model;
    model->context.threads(1);
    model->top = new Vmodel(&model->context);
    *inputs = &model->top->inputs[0];
    *outputs = &model->top->outputs[0];
    return model;
}

bool evaluate(void *opaque, uint64_t now)
{
    Model *model = static_cast<Model *>(opaque);
    std::jmp_buf here;
    if (setjmp(here))
        return false;
    way_out = &here;
    model->top->now = now;
    model->top->eval_step();
    return true;
}

void destroy(void *opaque)
{
    Model *model = static_cast<Model *>(opaque);
    Verilated::threadContextp(&model->context);
    delete model->top;
    delete model;
}

} // namespace

// Verilator's own would end the process. It is called when a loop does not converge.
void sideport_fatal(const char *, int, const char *, const char *)
{
    std::longjmp(*way_out, 1);
}

extern "C" {
struct model_calls {
    decltype(&create) create_model;
    decltype(&evaluate) evaluate_model;
    decltype(&destroy) destroy_model;
};

__attribute__((visibility("default"))) model_calls sideport_model = {create, evaluate, destroy};
}
