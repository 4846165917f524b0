#include "tools/jplctl/text/statement.h"

#include <ctype.h>

/* A bit of `given` stands for each of a form's fields, and these for the words that are none. */
enum { STRING = 29, ENCODING, PICTURE_FILE, NO_SLOT };

typedef struct {
    statement *result;
    const place *at;
    const jpl_model *model;
    const jpl_form *form;
    uint32_t given;
} reading;

static bool has_name(const word *argument)
{
    return span_length(argument->name);
}

static bool is_flag_word(const jpl_field *field, const word *argument)
{
    return !has_name(argument) && field->rule == JPL_RULE_FLAG &&
           span_is(argument->value, field->name);
}

static bool means_field(const jpl_form *form, const jpl_field *field, const word *argument)
{
    if (has_name(argument))
        return span_is(argument->name, field->name) ||
               (field->rule == JPL_RULE_SCALE && span_is(argument->name, "scale"));
    if (!form->fields[1].name)
        return true;
    /* A bare 90 could be any field's, so only a choice that is a word may stand alone. */
    return !argument->quoted &&
           (is_flag_word(field, argument) ||
            (value_choice(field, argument->value) && !isdigit((uint8_t)*argument->value.start)));
}

static unsigned slot_of(const jpl_form *form, const word *argument)
{
    if (form->payload == JPL_PAYLOAD_STRING && span_is(argument->name, "encoding"))
        return ENCODING;
    if (form->payload == JPL_PAYLOAD_STRING &&
        (has_name(argument) ? span_is(argument->name, "data") : argument->quoted))
        return STRING;
    if (form->payload == JPL_PAYLOAD_DOTS &&
        (has_name(argument) ? span_is(argument->name, "file") : argument->quoted))
        return PICTURE_FILE;
    for (unsigned slot = 0; form->fields[slot].name; slot++)
        if (means_field(form, &form->fields[slot], argument))
            return slot;
    return NO_SLOT;
}

static bool takes_all(const jpl_form *form, span arguments)
{
    for (word argument; words_next(&arguments, &argument);)
        if (slot_of(form, &argument) == NO_SLOT)
            return false;
    return true;
}

/* The first that suits the words and the model; else the one that gives the best message. */
static const jpl_form *choose_form(const jpl_model *model, span name, span arguments, bool checked)
{
    const jpl_form *fullest = NULL;
    const jpl_form *suitable = NULL;
    for (jpl_op op = 0; op < JPL_OP_COUNT; op++) {
        if (!span_is(name, jpl_forms[op].name))
            continue;
        fullest = &jpl_forms[op];
        if (!takes_all(fullest, arguments))
            continue;
        if (!checked || jpl_model_has(model, op))
            return fullest;
        suitable = suitable ? suitable : fullest;
    }
    return suitable ? suitable : fullest;
}

bool statement_is_named(span name)
{
    for (jpl_op op = 0; op < JPL_OP_COUNT; op++)
        if (span_is(name, jpl_forms[op].name))
            return true;
    return false;
}

static bool refuse_word(const reading *line, const word *argument)
{
    const jpl_form *form = line->form;
    char fields[LIST_SIZE] = "";
    for (const jpl_field *field = form->fields; field->name; field++)
        if (field->rule != JPL_RULE_RESERVED)
            list_add(fields, field->name);
    if (form->payload != JPL_PAYLOAD_NONE)
        list_add(fields, form->payload == JPL_PAYLOAD_DOTS ? "file" : "and its data in quotes");
    span shown = has_name(argument) ? argument->name : argument->value;
    return refuse_at(line->at, "%s does not take \"%.*s\"; it takes %s", form->name, SHOWN(shown),
                     *fields ? fields : "nothing");
}

static bool claim(reading *line, unsigned slot, const char *name)
{
    if (line->given >> slot & 1U)
        return refuse_at(line->at, "%s: %s is given twice", line->form->name, name);
    line->given |= 1U << slot;
    return true;
}

static bool take_field(reading *line, unsigned slot, const word *argument)
{
    const jpl_field *field = &line->form->fields[slot];
    uint32_t value = 1;
    if (!is_flag_word(field, argument) &&
        !value_of_field(line->at, line->model, field, argument->value, &value))
        return false;
    jpl_field_set(field, &line->result->command, value);
    return claim(line, slot, field->name);
}

static bool take_encoding(reading *line, const word *argument)
{
    jpl_field field = jpl_forms[JPL_ENCODING].fields[0];
    field.name = "encoding";
    uint32_t value;
    if (!value_of_field(line->at, line->model, &field, argument->value, &value))
        return false;
    line->result->encoding = (jpl_encoding)value;
    return claim(line, ENCODING, field.name);
}

static bool take_word(reading *line, const word *argument)
{
    if (argument->unclosed)
        return refuse_at(line->at, "the quote before %.*s is not closed", SHOWN(argument->value));
    unsigned slot = slot_of(line->form, argument);
    switch (slot) {
    case NO_SLOT: return refuse_word(line, argument);
    case ENCODING: return take_encoding(line, argument);
    case STRING:
        line->result->string = argument->value;
        return claim(line, slot, "the data (write a quote inside it as \\\")");
    case PICTURE_FILE: line->result->file = argument->value; return claim(line, slot, "file");
    default:
        return take_field(line, slot, argument) &&
               (!span_is(argument->name, "scale") || take_field(line, slot + 1, argument));
    }
}

static bool file_gives(const reading *line, const jpl_field *field)
{
    return line->result->file.start && (field->member == offsetof(jpl_command, width) ||
                                        field->member == offsetof(jpl_command, height));
}

static bool fill_in(reading *line)
{
    const jpl_form *form = line->form;
    for (unsigned slot = 0; form->fields[slot].name; slot++) {
        const jpl_field *field = &form->fields[slot];
        if (line->given >> slot & 1U)
            continue;
        if (!field->optional && !file_gives(line, field))
            return refuse_at(line->at, "%s: %s is missing", form->name, field->name);
        jpl_field_set(field, &line->result->command, field->usual);
    }
    if (form->payload == JPL_PAYLOAD_STRING && !line->result->string.start)
        return refuse_at(line->at, "%s: the data in quotes is missing", form->name);
    return true;
}

bool statement_read(statement *result, const place *at, const jpl_model *model, span name,
                    span arguments, bool checked)
{
    reading line = {result, at, model, choose_form(model, name, arguments, checked), 0};
    if (!line.form)
        return refuse_at(at, "there is no command \"%.*s\"; \"jplctl build --help\" lists them",
                         SHOWN(name));
    result->command = (jpl_command){.op = (jpl_op)(line.form - jpl_forms)};
    for (word argument; words_next(&arguments, &argument);)
        if (!take_word(&line, &argument))
            return false;
    return fill_in(&line);
}
