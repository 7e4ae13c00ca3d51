/*
 * A design on its way to becoming a board file. Private to the importer.
 *
 * Reading fills in what the KiCad file says. The steps declared below then decide, in their order,
 * what it all means, and note every assumption. No text is NULL unless it says so.
 */
#ifndef SIDEPORT_NETLIST_IMPORT_DESIGN_H
#define SIDEPORT_NETLIST_IMPORT_DESIGN_H

#include "netlist/import/notes.h"
#include "netlist/part/part.h"

#define NO_NET SIZE_MAX
#define MAX_DESIGN_PARTS 20000
#define MAX_DESIGN_PADS 400000
#define MAX_DESIGN_TEXT 200 /* bytes kept of a value or a name */

/* What a pin of a bus connector carries. */
struct bus_signal {
    enum {
        SIGNAL_NONE,
        SIGNAL_LINE,
        SIGNAL_SUPPLY
    } kind;
    enum bus_line line;
    double volts;
};

struct pad {
    const char *number;       /* unique in its part, in any letter case */
    const char *given_number; /* as in the file */
    const char *function;     /* the symbol's name for the pin, in our spelling */
    const char *direction;    /* KiCad's pin type: "input", "power_in"... */
    size_t net;

    const struct part_pin *pin; /* of the library's part; NULL without one */
    struct bus_signal signal;
    bool mapped;  /* a map file gave `signal` */
    bool dropped; /* the part, as it is modelled, has no such pin */
};

enum item_form {
    FORM_OMITTED, /* a mounting hole, a logo, or a symbol that is not on the board */
    FORM_LIBRARY, /* `part` says which */
    FORM_OPAQUE,
    FORM_CONNECTOR, /* with a definition of its own, as for the next two */
    FORM_SWITCH,
    FORM_BUS,
};

/* One part of the design. */
struct item {
    const char *ref, *value;
    const char *symbol, *footprint; /* each with its library: "Device:R" */
    const char *part_number;        /* from a field such as MPN */
    const char *tied_pads;          /* joined by the footprint's own copper: "1-2, 2-3" */
    bool unfitted, off_board;
    struct pad *pads; /* in order of number, once reading is done */
    size_t pad_count;

    enum item_form form;
    const char *type;
    const struct part *part; /* NULL unless FORM_LIBRARY */
    const char *setting;     /* the board file's "value"; NULL for none */
    const char *note;        /* NULL for none */
    const char *why_opaque;  /* NULL unless it was made so */
    bool assumed;
    bool renumbered;   /* its pads are not numbered as the library's pins are */
    bool is_connector; /* so it may be the bus connector */
};

struct design_net {
    const char *raw;   /* as in the file */
    const char *label; /* without its sheet, in our spelling; "" if KiCad made it up */
    size_t pad_count;

    bool is_supply;
    bool is_fed;   /* a supply, but not by a pin of the bus */
    bool declared; /* to be listed under "supplies" */
    double volts;
};

struct design {
    const char *path, *title, *format;
    bool before_kicad_4; /* whose library turned its diodes round */
    struct item *items;  /* in order of reference, once reading is done */
    size_t item_count, pad_count;
    struct design_net *nets;
    size_t net_count;

    const struct item *bus; /* the main bus connector; NULL without one */
    struct import_notes notes;

    struct library *library;
    struct map item_by_ref, pad_by_name;
    struct arena arena;
    struct diag *diag;
};

/* For the readers. Both give NULL past a limit, with a message that names no place. */
struct item *design_add_item(struct design *design, const char *ref); /* renames a second U1 */
struct pad *design_add_pad(struct design *design, struct item *item, const char *number);
size_t design_add_net(struct design *design, const char *name); /* a new one, whatever its name */
void design_sort(struct design *design);

struct item *design_find_item(const struct design *design, const char *ref); /* or NULL */
struct pad *item_find_pad(const struct item *item, const char *number);      /* or NULL */
/* Whether the pad's net reaches another pad. */
bool pad_is_wired(const struct design *design, const struct pad *pad);
const char *pad_label(const struct design *design, const struct pad *pad); /* of its net */
/* Whether the symbol's name for the pin says more than "Pin_3" or "3" does. */
bool pad_has_function(const struct pad *pad);
/* N if the pads are numbered within 1 to N; 0 if one has another kind of number. */
size_t item_highest_pad(const struct item *item);
/* Whether the symbol or the footprint holds one of the |-separated words. */
bool item_mentions(const struct item *item, const char *words);
/* The same without their libraries, which people name after their projects. */
bool item_is_called(const struct item *item, const char *words);
bool item_is_fitted(const struct item *item, enum part_kind kind);
double item_ohms(const struct item *resistor); /* of a fitted one */

/* The library's part of that name, or NULL. */
const struct part *design_find_part(struct design *design, const char *type);
/* Makes the item that part, pad for pin by number. */
void item_set_part(struct item *item, const struct part *part);

/* `subject` is a reference or a net's name. Notes with one text are gathered. */
void design_note(struct design *design, enum import_weight weight, const char *subject,
                 const char *format, ...) PRINTF_LIKE(4, 5);
/* A warning, which also goes into the part's entry. */
void item_assume(struct design *design, struct item *item, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Takes back whatever the library's part gave it. */
void item_clear_part(struct item *item, enum item_form form, const char *type);
/* `why` completes "opaque, because". */
void item_make_opaque(struct item *item, const char *why);

/* The steps. */
bool design_read_kicad(struct design *design, const char *text);
void design_identify_parts(struct design *design);
void design_leave_out_bias(struct design *design);
bool design_attach_bus(struct design *design, const struct import_options *options);
void design_find_supplies(struct design *design);
void design_note_parts(struct design *design); /* what is still opaque, or open */
void design_write(struct design *design,
                  struct import *import); /* the board file, and its counts */

#endif
