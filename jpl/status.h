/* What a printer sends back, and what it means. All of it comes from vendors' code. */
#ifndef JPL_STATUS_H
#define JPL_STATUS_H

#include "jpl/jpl.h"

/* ---- Conditions: a printer's state is a mask of these, and 0 is ready ---- */

enum {
    JPL_COVER_OPEN = 1U << 0U,
    JPL_MEDIA_EMPTY = 1U << 1U,
    JPL_OVERHEATED = 1U << 2U,
    JPL_CUTTER_FAULT = 1U << 3U,
    JPL_OTHER_FAULT = 1U << 4U,
    JPL_OFFLINE = 1U << 5U,
    JPL_CONNECTING = 1U << 6U,
    JPL_LABEL_WAITING = 1U << 7U,
    JPL_MEDIA_LOW = 1U << 8U,
    JPL_BATTERY_LOW = 1U << 9U,
    JPL_PRINTING = 1U << 10U, /* only JQ tells; it is no trouble, so it has no name */

    /* These may cost the printer the page that it holds. */
    JPL_FAULTS = JPL_COVER_OPEN | JPL_MEDIA_EMPTY | JPL_OVERHEATED | JPL_CUTTER_FAULT |
                 JPL_OTHER_FAULT | JPL_OFFLINE,
    JPL_NOT_READY = JPL_FAULTS | JPL_CONNECTING | JPL_LABEL_WAITING
};

typedef struct {
    unsigned condition;
    const char *keyword; /* for printer-state-reasons; NULL ends the list */
    const char *message;
} jpl_condition_name;

/* The most pressing first. */
extern const jpl_condition_name jpl_condition_names[];

const char *jpl_family_name(jpl_family family);

/* ---- Queries ---- */

#define JPL_CAYSN_KINDS 4 /* it answers JPL_ASK_STATUS with the values 1 to 4 */
#define JPL_PAPER_KIND 4  /* the one that tells of the roll, or of a peeler */
#define JPL_NEAR_END_BITS 0x0CU
#define JPL_DAPU_KIND 1
#define JPL_JQ_KIND 5
#define JPL_JQ_ANSWER_LENGTH 2

/* The conditions in the (first) byte that answers a JPL_ASK_STATUS with the value `kind`. */
unsigned jpl_status_conditions(jpl_family family, bool peeler, unsigned kind, uint8_t byte);

/* Leaves out "offline" and "some fault" where another condition gives their cause. */
unsigned jpl_status_causes(unsigned conditions);

/* An id for JPL_ASK_RESULT. No byte of it can be taken for a status, XON or XOFF. */
uint32_t jpl_result_id(uint16_t number);

/* ---- Answers ---- */

enum { JPL_XON = 0x11, JPL_XOFF = 0x13 };

typedef enum {
    JPL_ANSWER_STATUS,      /* byte: Caysn's status, or any byte from a JQ */
    JPL_ANSWER_RESULT,      /* id, printed */
    JPL_ANSWER_DAPU_STATUS, /* byte */
    JPL_ANSWER_DAPU_RESULT, /* printed */
    JPL_ANSWER_OTHER        /* byte: the answer to JPL_ASK_DRAINED, or noise */
} jpl_answer_kind;

typedef struct {
    jpl_answer_kind kind;
    uint8_t byte;
    bool printed;
    uint32_t id;
} jpl_answer;

/*
 * Start with {.family = family}. While it is not known whether a printer is a Caysn or a Dapu, say
 * Dapu: that reads both. Unasked status frames are skipped, and flow control only sets `stopped`.
 */
typedef struct {
    jpl_family family;
    bool stopped; /* XOFF has come, and no XON since. Never for a JQ, where both are statuses */
    uint8_t held[8];
    size_t length;
} jpl_decoder;

typedef void jpl_answer_handler(void *context, const jpl_answer *answer);

/* Takes bytes split anywhere, and calls the handler for each answer that they complete. */
void jpl_decode(jpl_decoder *decoder, const uint8_t *bytes, size_t length,
                jpl_answer_handler *handler, void *context);

#endif
