#include "jpl/status.h"

#include "jpl/table.h"

#include <string.h>

const jpl_condition_name jpl_condition_names[] = {
    {JPL_COVER_OPEN, "cover-open", "The printer's cover is open."},
    {JPL_MEDIA_EMPTY, "media-empty", "The printer is out of paper."},
    {JPL_OVERHEATED, "fuser-over-temp", "The print head is too hot, or its voltage is wrong."},
    {JPL_CUTTER_FAULT, "trimmer-jam", "The cutter is jammed."},
    {JPL_OTHER_FAULT, "other", "The printer reports a fault. Switch it off and on again."},
    {JPL_OFFLINE, "offline-report", "The printer is offline."},
    {JPL_CONNECTING, "connecting-to-device", "Connecting to the printer."},
    {JPL_LABEL_WAITING, "output-area-full", "A label is waiting to be taken."},
    {JPL_MEDIA_LOW, "media-low", "The paper is nearly used up."},
    {JPL_BATTERY_LOW, "jpl-battery-low-warning", "The printer's battery is low."},
    {0}};

const char *jpl_family_name(jpl_family family)
{
    static const char *const names[] = {
        [JPL_FAMILY_CAYSN] = "Caysn", [JPL_FAMILY_DAPU] = "Dapu", [JPL_FAMILY_JQ] = "JQ"};
    return names[family];
}

enum { DAPU_PAPER = 0x12, DAPU_NO_PAPER = 0x1A };

static const struct {
    jpl_family family;
    unsigned kind;
    uint8_t bits;
    unsigned condition;
} meanings[] = {
    {JPL_FAMILY_CAYSN, 1, 0x08, JPL_OFFLINE},
    {JPL_FAMILY_CAYSN, 2, 0x04, JPL_COVER_OPEN},
    {JPL_FAMILY_CAYSN, 2, 0x20, JPL_MEDIA_EMPTY},
    {JPL_FAMILY_CAYSN, 2, 0x40, JPL_OTHER_FAULT},
    {JPL_FAMILY_CAYSN, 3, 0x08, JPL_CUTTER_FAULT},
    {JPL_FAMILY_CAYSN, 3, 0x20, JPL_OTHER_FAULT},
    {JPL_FAMILY_CAYSN, 3, 0x40, JPL_OVERHEATED},
    {JPL_FAMILY_CAYSN, JPL_PAPER_KIND, 0x60, JPL_MEDIA_EMPTY},
    {JPL_FAMILY_DAPU, JPL_DAPU_KIND, DAPU_PAPER ^ DAPU_NO_PAPER, JPL_MEDIA_EMPTY},
    {JPL_FAMILY_JQ, JPL_JQ_KIND, 0x01, JPL_MEDIA_EMPTY},
    {JPL_FAMILY_JQ, JPL_JQ_KIND, 0x02, JPL_OVERHEATED},
    {JPL_FAMILY_JQ, JPL_JQ_KIND, 0x04, JPL_BATTERY_LOW},
    {JPL_FAMILY_JQ, JPL_JQ_KIND, 0x08, JPL_PRINTING},
    {JPL_FAMILY_JQ, JPL_JQ_KIND, 0x10, JPL_COVER_OPEN},
};

/* A peeler has no near-end sensor, and uses those two bits for its label sensor. */
static unsigned near_end_bits(bool peeler, uint8_t byte)
{
    unsigned bits = byte & JPL_NEAR_END_BITS;
    if (peeler)
        return bits == 0x08 ? JPL_LABEL_WAITING : 0;
    return bits == JPL_NEAR_END_BITS ? JPL_MEDIA_LOW : 0;
}

unsigned jpl_status_conditions(jpl_family family, bool peeler, unsigned kind, uint8_t byte)
{
    unsigned conditions = 0;
    for (size_t i = 0; i < JPL_COUNT(meanings); i++)
        if (meanings[i].family == family && meanings[i].kind == kind && (byte & meanings[i].bits))
            conditions |= meanings[i].condition;
    if (family == JPL_FAMILY_CAYSN && kind == JPL_PAPER_KIND)
        conditions |= near_end_bits(peeler, byte);
    return conditions;
}

unsigned jpl_status_causes(unsigned conditions)
{
    const unsigned vague = JPL_OFFLINE | JPL_OTHER_FAULT;
    if (conditions & JPL_FAULTS & ~vague)
        conditions &= ~vague;
    if (conditions & (JPL_OTHER_FAULT | JPL_LABEL_WAITING))
        conditions &= ~(unsigned)JPL_OFFLINE;
    if (conditions & JPL_MEDIA_EMPTY)
        conditions &= ~(unsigned)JPL_MEDIA_LOW;
    return conditions;
}

uint32_t jpl_result_id(uint16_t number)
{
    uint32_t id = 0;
    for (unsigned i = 0; i < 4; i++)
        id |= ('A' + ((uint32_t)number >> (4 * i) & 15U)) << (8 * i);
    return id;
}

/* ---- Decoding ---- */

enum {
    RESULT_START = 0x37,
    RESULT_PRINTED = 0x22,
    RESULT_FAILED = 0x33,
    RESULT_ID_AT = 2,
    RESULT_LENGTH = 7,
    FRAME_START = 0x53,
    FRAME_LENGTH = 8,
    DAPU_LENGTH = 3
};

static const struct {
    uint8_t bytes[DAPU_LENGTH];
    jpl_answer answer;
} dapu_answers[] = {
    {{0xFE, 0x23, DAPU_PAPER}, {.kind = JPL_ANSWER_DAPU_STATUS, .byte = DAPU_PAPER}},
    {{0xEF, 0x23, DAPU_NO_PAPER}, {.kind = JPL_ANSWER_DAPU_STATUS, .byte = DAPU_NO_PAPER}},
    {{0xFC, 0x4F, 0x4B}, {.kind = JPL_ANSWER_DAPU_RESULT, .printed = true}},
    {{0xFC, 0x6E, 0x6F}, {.kind = JPL_ANSWER_DAPU_RESULT, .printed = false}},
};

typedef enum { NO_MATCH, UNFINISHED, ANSWER, SKIPPED } match;

static bool is_status(uint8_t byte)
{
    return (byte & 0x13U) == 0x12;
}

static match match_result(const jpl_decoder *decoder, jpl_answer *answer)
{
    const uint8_t *held = decoder->held;
    if (decoder->length > 1 && held[1] != RESULT_PRINTED && held[1] != RESULT_FAILED)
        return NO_MATCH;
    if (decoder->length < RESULT_LENGTH)
        return UNFINISHED;
    *answer = (jpl_answer){.kind = JPL_ANSWER_RESULT, .printed = held[1] == RESULT_PRINTED};
    for (unsigned i = 0; i < 4; i++)
        answer->id |= (uint32_t)held[RESULT_ID_AT + i] << (8 * i);
    return ANSWER;
}

static match match_frame(const jpl_decoder *decoder)
{
    if (decoder->length < FRAME_LENGTH)
        return UNFINISHED;
    unsigned sum = 0;
    for (size_t i = 0; i < FRAME_LENGTH; i++)
        sum ^= decoder->held[i];
    return sum ? NO_MATCH : SKIPPED;
}

static match match_dapu(const jpl_decoder *decoder, jpl_answer *answer)
{
    bool whole = decoder->length >= DAPU_LENGTH;
    for (size_t i = 0; i < JPL_COUNT(dapu_answers); i++) {
        if (memcmp(decoder->held, dapu_answers[i].bytes, whole ? DAPU_LENGTH : decoder->length) ==
            0) {
            *answer = dapu_answers[i].answer;
            return whole ? ANSWER : UNFINISHED;
        }
    }
    return NO_MATCH;
}

/* Matches the answers of several bytes, and gives their length. */
static match match_long(const jpl_decoder *decoder, jpl_answer *answer, size_t *length)
{
    switch (decoder->held[0]) {
    case RESULT_START: *length = RESULT_LENGTH; return match_result(decoder, answer);
    case FRAME_START: *length = FRAME_LENGTH; return match_frame(decoder);
    default:
        *length = DAPU_LENGTH;
        return decoder->family == JPL_FAMILY_DAPU ? match_dapu(decoder, answer) : NO_MATCH;
    }
}

static void emit_byte(jpl_decoder *decoder, uint8_t byte, jpl_answer_handler *handler,
                      void *context)
{
    jpl_answer answer = {.kind = is_status(byte) ? JPL_ANSWER_STATUS : JPL_ANSWER_OTHER,
                         .byte = byte};
    if (byte == JPL_XON || byte == JPL_XOFF)
        decoder->stopped = byte == JPL_XOFF;
    else
        handler(context, &answer);
}

/* After a false start, the bytes behind it are read again. */
static void decode_held(jpl_decoder *decoder, jpl_answer_handler *handler, void *context)
{
    while (decoder->length) {
        jpl_answer answer;
        size_t length;
        match found = match_long(decoder, &answer, &length);
        if (found == UNFINISHED)
            return;
        if (found == ANSWER)
            handler(context, &answer);
        if (found == NO_MATCH) {
            emit_byte(decoder, decoder->held[0], handler, context);
            length = 1;
        }
        decoder->length -= length;
        memmove(decoder->held, decoder->held + length, decoder->length);
    }
}

/* Status and flow control are sent at once, so they may fall inside another answer. */
static bool interrupts(const jpl_decoder *decoder, uint8_t byte)
{
    bool flow = byte == JPL_XON || byte == JPL_XOFF;
    if (!decoder->length || decoder->held[0] == FRAME_START)
        return false;
    if (decoder->held[0] != RESULT_START)
        return flow;
    for (size_t i = RESULT_ID_AT; i < decoder->length; i++)
        if (decoder->held[i] < 'A' || decoder->held[i] > 'A' + 15)
            return false; /* another program's id may hold any byte */
    return decoder->length < RESULT_LENGTH - 1 && (flow || is_status(byte));
}

void jpl_decode(jpl_decoder *decoder, const uint8_t *bytes, size_t length,
                jpl_answer_handler *handler, void *context)
{
    for (size_t i = 0; i < length; i++) {
        if (decoder->family == JPL_FAMILY_JQ) {
            /* Nothing can be skipped: cover open with no paper is the same byte as XON. */
            handler(context, &(jpl_answer){.kind = JPL_ANSWER_STATUS, .byte = bytes[i]});
        } else if (interrupts(decoder, bytes[i])) {
            emit_byte(decoder, bytes[i], handler, context);
        } else {
            decoder->held[decoder->length++] = bytes[i];
            decode_held(decoder, handler, context);
        }
    }
}
