/* The command table: the one description of JPL behind the writer, the reader and the text form. */
#ifndef JPL_TABLE_H
#define JPL_TABLE_H

#include "jpl/jpl.h"

#define JPL_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Bytes enough for any command's opcode and fields. */
#define JPL_MAX_HEAD 24

/* What bounds a field beside its min and max, or how a dialect changes it on the wire. */
typedef enum {
    JPL_RULE_NUMBER,
    JPL_RULE_FLAG,
    JPL_RULE_RESERVED,
    JPL_RULE_HEAD_X,      /* on the head */
    JPL_RULE_HEAD_Y,      /* within the longest page */
    JPL_RULE_PAGE_WIDTH,  /* what the head has left after x */
    JPL_RULE_PAGE_HEIGHT, /* what the longest page has left after y */
    JPL_RULE_PAGE_TURN,
    JPL_RULE_X, /* a dot of the page */
    JPL_RULE_Y,
    JPL_RULE_BITMAP_X, /* a dot of the page, or its far edge */
    JPL_RULE_BITMAP_Y,
    JPL_RULE_CORNER_X, /* from x up to what the dialect allows */
    JPL_RULE_CORNER_Y,
    JPL_RULE_STROKE_COLOR,
    JPL_RULE_FONT_SIZE,
    JPL_RULE_SCALE,
    JPL_RULE_BARCODE_TYPE,
    JPL_RULE_BARCODE_HEIGHT,
    JPL_RULE_QR_ECC,
    JPL_RULE_SPEED
} jpl_rule;

typedef struct {
    const char *name; /* NULL ends a list */
    uint32_t value;
} jpl_choice;

/* Fields follow the opcode in order, packed from the lowest bit up: so numbers are little-endian.
 */
typedef struct {
    const char *name; /* NULL ends a list */
    size_t member;    /* its offset in jpl_command */
    unsigned bits;
    jpl_rule rule;
    uint32_t min, max;
    const jpl_choice *choices; /* if set, the only values allowed, in place of min and max */
    bool optional;             /* label text may leave it out, */
    uint32_t usual;            /* and then means this */
} jpl_field;

typedef enum { JPL_PAYLOAD_NONE, JPL_PAYLOAD_STRING, JPL_PAYLOAD_DOTS } jpl_payload;

/* Forms may share a name: label text then means the first that has all the fields it gives. */
typedef struct {
    const char *name;
    const char *opcode;
    size_t opcode_length;
    const jpl_field *fields;
    jpl_payload payload;
    bool needs_page;
} jpl_form;

extern const jpl_form jpl_forms[JPL_OP_COUNT];

uint32_t jpl_field_get(const jpl_field *field, const jpl_command *command);
void jpl_field_set(const jpl_field *field, jpl_command *command, uint32_t value);

/* NULL if the value is not among the field's choices. */
const char *jpl_choice_name(const jpl_field *field, uint32_t value);

#endif
