/*
 * A printer behind a transport, on a clock of its own, so that a minute's waiting costs nothing. It
 * shares only libjpl's reader with the code under test.
 */
#ifndef TESTS_FAKE_PRINTER_H
#define TESTS_FAKE_PRINTER_H

#include "delivery/transport/transport.h"
#include "jpl/buffer.h"

#define FAKE_MAX_LABELS 256
#define FAKE_MAX_FAULTS 4

/* A page's number is its first bitmap's first byte. This is the number of any other picture. */
#define FAKE_SPOILT 0

typedef enum {
    FAULT_PAPER,
    FAULT_COVER,
    FAULT_LOST_ANSWER,
    FAULT_LOST_RESULT,
    FAULT_DROP,  /* what is on its way is lost; the printer stays inside its command */
    FAULT_POWER, /* the same, and the printer forgets everything */
    FAULT_CANCEL,
    FAULT_KINDS
} fault_kind;

typedef struct {
    fault_kind kind;
    size_t at; /* once the printer has received this many bytes */
    int lasts_ms;
} fault;

typedef enum { LINK_SOCKET, LINK_USB, LINK_SERIAL, LINK_KINDS } link_kind;
typedef enum { TELLS_RESULTS, TELLS_DRAINED, TELLS_STATUS, TELLS_NOTHING, TELLS_KINDS } talk;

typedef struct {
    const jpl_model *model;
    link_kind link;
    talk tells;
    bool keeps_page_without_paper, senses_paper_late, forgets_printed_page, answers_strays;
    size_t buffer, bytes_per_ms;
    int label_ms;
    uint32_t page_sums[256]; /* of each page's drawing commands, by fake_sum() */
    fault faults[FAKE_MAX_FAULTS];
    size_t fault_count;
} fake_habits;

typedef struct {
    uint8_t page, density;
} fake_label;

typedef struct {
    fake_habits habits;
    fake_label labels[FAKE_MAX_LABELS];
    size_t label_count;
    unsigned struck[FAULT_KINDS], discarded;
    int64_t now;
    bool cancelled;

    jpl_buffer wire, answers;
    jpl_reader *arriving, *queue;
    size_t received;
    unsigned idle_calls;
    bool connected, output_ended, lose_answer, lose_result, end_sensed, failed, has_page;
    int64_t no_paper_until, open_until, away_until, unplugged_until, label_done_at;
    fake_label drawn;
    uint32_t sum, copies_left;
    uint16_t last_two;
} fake_printer;

uint32_t fake_sum(uint32_t sum, const uint8_t *bytes, size_t length);

void fake_start(fake_printer *p, const fake_habits *habits);
void fake_free(fake_printer *p);
transport fake_transport(fake_printer *p, delivery_options options);

/* Lets time pass. */
void fake_run(fake_printer *p, int ms);

#endif
