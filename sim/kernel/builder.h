/* Adding things to a simulation while it is being created. */
#ifndef SIDEPORT_SIM_KERNEL_BUILDER_H
#define SIDEPORT_SIM_KERNEL_BUILDER_H

#include "sim/kernel/links.h"

#define NO_PIN ((struct pin_ref){NO_INDEX, NO_INDEX})

struct attachment {
    uint32_t node;
    struct listener listener;
};

struct builder {
    struct sim *sim;
    struct attachment *attachments;
    size_t attachment_count;
    struct resistor *resistors;
    size_t resistor_count;
};

/* Each returns the new one's index. A driver starts at Z. */
uint32_t builder_add_node(struct builder *builder, uint32_t net);
uint32_t builder_add_driver(struct builder *builder, uint32_t node, struct pin_ref pin);
uint32_t builder_add_timer(struct builder *builder, struct timer timer);

/* The element must live as long as the simulation, and start with its inputs at X. */
void builder_add_element(struct builder *builder, struct element *element);
void builder_listen(struct builder *builder, uint32_t node, struct element *element, unsigned bit,
                    enum level bias);
void builder_add_resistor(struct builder *builder, struct resistor resistor);

/* Lays out the lists that the running kernel uses, and frees the builder's own. */
void builder_finish(struct builder *builder);

#endif
