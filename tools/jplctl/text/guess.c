#include "tools/jplctl/text/guess.h"

typedef struct {
    size_t objections;
    bool in_character; /* the stream has a habit that only this dialect's own programs have */
} fit;

static bool is_feed_after_print(jpl_op before, const jpl_command *command)
{
    return (before == JPL_PRINT || before == JPL_PRINT_COPIES) && command->op == JPL_FEED_TO &&
           !command->stop && !command->offset;
}

static fit try_model(const jpl_model *model, const uint8_t *bytes, size_t length)
{
    fit result = {0};
    jpl_checker checker = {.model = model};
    jpl_op before = JPL_INIT;
    bool ended = false;
    jpl_reader *reader = jpl_reader_new_mixed(model);
    if (!reader || jpl_reader_push(reader, bytes, length) != JPL_OK)
        result.objections = SIZE_MAX;
    for (jpl_item item; reader && jpl_reader_next(reader, &item);) {
        result.objections += item.kind == JPL_ITEM_UNKNOWN;
        if (item.kind != JPL_ITEM_COMMAND)
            continue;
        result.objections += jpl_check(&checker, &item.command) != JPL_OK;
        ended |= item.command.op == JPL_PAGE_END;
        result.in_character |=
            model->dialect->feed_after_print && ended && is_feed_after_print(before, &item.command);
        before = item.command.op;
    }
    jpl_reader_free(reader);
    return result;
}

static bool is_better(fit one, fit other)
{
    if (one.objections != other.objections)
        return one.objections < other.objections;
    return one.in_character && !other.in_character;
}

const jpl_model *guess_model(const uint8_t *bytes, size_t length)
{
    const jpl_model *best = jpl_model_default();
    fit best_fit = try_model(best, bytes, length);
    for (size_t i = 0; jpl_model_at(i); i++) {
        fit candidate = try_model(jpl_model_at(i), bytes, length);
        if (is_better(candidate, best_fit)) {
            best = jpl_model_at(i);
            best_fit = candidate;
        }
    }
    return best;
}
