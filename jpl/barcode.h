/* The 30 linear barcode types: their names and the data that each takes. */
#ifndef JPL_BARCODE_H
#define JPL_BARCODE_H

#include "jpl/table.h"

typedef struct {
    const char *alphabet; /* NULL for all of ASCII */
    const char *alphabet_name;
    unsigned min_length, max_length;
    bool pairs;
    uint8_t short_list_number; /* in a dialect with short_type_list; 0 if it lacks the type */
} jpl_barcode_rule;

/* Both are indexed by jpl_barcode_type. */
extern const jpl_choice jpl_barcode_names[JPL_BARCODE_TYPE_COUNT + 1];
extern const jpl_barcode_rule jpl_barcode_rules[JPL_BARCODE_TYPE_COUNT];

#endif
