/* What a printer can do, as it is found out once in a job, and how labels are fed to it then. */
#ifndef DELIVERY_ABILITIES_H
#define DELIVERY_ABILITIES_H

#include "delivery/transport/transport.h"
#include "jpl/status.h"

/* Whether it answers status queries. */
typedef enum {
    VOICE_UNASKED,
    VOICE_AWAITED, /* asked, and a slow printer's answer could still come */
    VOICE_HEARD,   /* it has answered once, and the rest is still to be learnt */
    VOICE_ANSWERS,
    VOICE_SILENT, /* so far: an answer is taken up whenever it comes */
    VOICE_LOST,   /* it did answer, and has stopped */
    VOICE_BARRED  /* by status=none, or a port that cannot be read */
} printer_voice;

/* How it tells that it has dealt with a print command. */
typedef enum {
    RESULTS_NONE,
    RESULTS_UNTRIED, /* a Caysn that has been asked for one, and has not given it yet */
    RESULTS_ASKED,   /* when asked, the result, under an id */
    RESULTS_DRAINED, /* when asked, that it has got that far, but not how it went */
    RESULTS_HOPED,   /* a Dapu that has not pushed one yet */
    RESULTS_PUSHED,  /* unasked, after a silence, a result that does not name its print */
    RESULTS_MOTION,  /* its status says whether the head is moving */
    RESULTS_LAPSED   /* it gave results, and has stopped */
} printer_results;

/* What Caysn's near-end bits are wired to. An empty peeler reads like a roll near its end. */
typedef enum { SENSOR_NEAR_END, SENSOR_PEELER, SENSOR_EITHER } printer_sensor;

/* Whether it answers between the start of a page and its print command. */
typedef enum { IN_PAGE_UNTRIED, IN_PAGE_ANSWERS, IN_PAGE_MUTE } printer_in_page;

typedef struct {
    printer_voice voice;
    jpl_family family;
    uint8_t kinds[JPL_CAYSN_KINDS]; /* the status queries that it answers */
    size_t kind_count;
    int64_t round_trip_ms;
    printer_results results;
    printer_sensor sensor;
    printer_in_page in_page;
} abilities;

typedef enum {
    PACE_STREAM, /* as fast as the link takes them */
    PACE_CLOCK,  /* each when the one before should be out */
    PACE_LABEL   /* each when the printer has shown that the one before is out */
} label_pace;

/* What is known before anything is asked. */
abilities abilities_of(const jpl_model *model);

/* What a first answer as this family adds. */
void abilities_note_family(abilities *can, jpl_family family, const jpl_model *model);

label_pace abilities_pace(const abilities *can, const transport *t);

/* Whether a page may be drawn while the label before it prints. */
bool abilities_overlap(const abilities *can, const transport *t);

/* Whether it answers status queries, even if the rest is still to be learnt. */
bool abilities_answers(const abilities *can);

/* Whether an answer could still change how the next label is best sent. */
bool abilities_pending(const abilities *can);

#endif
