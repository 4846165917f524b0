#include "delivery/abilities.h"

abilities abilities_of(const jpl_model *model)
{
    bool jq = model->dialect->family == JPL_FAMILY_JQ;
    return (abilities){.kinds = {jq ? JPL_JQ_KIND : JPL_DAPU_KIND}, .kind_count = 1};
}

void abilities_note_family(abilities *can, jpl_family family, const jpl_model *model)
{
    static const printer_results results[] = {[JPL_FAMILY_CAYSN] = RESULTS_UNTRIED,
                                              [JPL_FAMILY_DAPU] = RESULTS_HOPED,
                                              [JPL_FAMILY_JQ] = RESULTS_MOTION};
    *can = abilities_of(model);
    can->voice = VOICE_HEARD;
    can->family = family;
    can->results = results[family];
    if (family == JPL_FAMILY_CAYSN)
        can->sensor = model->peeler ? SENSOR_PEELER : SENSOR_EITHER;
}

/* Even confirm=job cannot stream into a line that drops bytes, and gains nothing with a peeler. */
label_pace abilities_pace(const abilities *can, const transport *t)
{
    bool holds_back = transport_holds_back(t);
    if (can->voice != VOICE_ANSWERS)
        return holds_back ? PACE_STREAM : PACE_CLOCK;
    bool streams = holds_back && t->uri.options.confirm_job && can->sensor == SENSOR_NEAR_END;
    return streams ? PACE_STREAM : PACE_LABEL;
}

/*
 * No query gets past a drawing that waits on the link, so the label before must have a result to
 * speak for it: an asked one, as a Dapu puts its own off while bytes arrive. A peeler may stop
 * reading while a label waits.
 */
bool abilities_overlap(const abilities *can, const transport *t)
{
    return abilities_pace(can, t) == PACE_LABEL && transport_holds_back(t) &&
           can->results == RESULTS_ASKED && can->sensor == SENSOR_NEAR_END &&
           can->in_page == IN_PAGE_ANSWERS;
}

bool abilities_answers(const abilities *can)
{
    return can->voice == VOICE_ANSWERS || can->voice == VOICE_HEARD;
}

bool abilities_pending(const abilities *can)
{
    return can->voice == VOICE_AWAITED || can->voice == VOICE_HEARD;
}
