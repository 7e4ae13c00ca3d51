/* Adding things to a simulation while it is being created. */
#ifndef SIDEPORT_SIM_KERNEL_BUILDER_H
#define SIDEPORT_SIM_KERNEL_BUILDER_H

#include "sim/kernel/links.h"

#define NO_PIN ((struct pin_ref){NO_INDEX, NO_INDEX})

struct builder {
    struct sim *sim;
    const struct sim_config *config;
    struct arena *arena;                      /* lasts as long as the simulation */
    const uint32_t *source_node, *sense_node; /* as in `struct graph` */
    struct resistor *resistors;
    size_t resistor_count;
};

/* Each returns the new one's index. A driver starts at Z. */
uint32_t builder_add_node(struct builder *builder, uint32_t net);
uint32_t builder_add_driver(struct builder *builder, uint32_t node, struct pin_ref pin);
uint32_t builder_add_timer(struct builder *builder, struct timer timer);
uint32_t builder_add_storage(const struct builder *builder, struct sim_storage storage);
/* The driver closes a loop of gates, and so counts as storage. */
void builder_make_latch(const struct builder *builder, struct driver *driver);

/* Each is valid until the next of its kind is added. */
struct node *builder_node(const struct builder *builder, uint32_t node);
struct driver *builder_driver(const struct builder *builder, uint32_t driver);

/* The element must live as long as the simulation, and start with its inputs at X. */
void builder_add_element(struct builder *builder, struct element *element);
void builder_listen(struct builder *builder, uint32_t node, struct element *element, unsigned bit,
                    enum level bias);
void builder_add_resistor(struct builder *builder, struct resistor resistor);

/* Lays out the lists that the running kernel uses. */
void builder_finish(struct builder *builder);

/* Turns a netlist's chips into gates, blocks and oscillators; an engine leaves it the last. */
void chips_add(struct builder *builder);

#endif
