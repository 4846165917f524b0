/* Holds a command to what the model's manual allows. */
#include "jpl/barcode.h"
#include "jpl/capacity.h"
#include "jpl/wire.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    int64_t min, max;
} range;

__attribute__((format(printf, 5, 6))) static jpl_result refuse(jpl_checker *checker,
                                                               const jpl_command *command,
                                                               jpl_result result, const char *field,
                                                               const char *format, ...)
{
    checker->field = field;
    size_t used = (size_t)snprintf(checker->message, sizeof checker->message,
                                   "%s: ", jpl_forms[command->op].name);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(checker->message + used, sizeof checker->message - used, format, arguments);
    va_end(arguments);
    return result;
}

static range corner_range(const jpl_dialect *dialect, int64_t start, int64_t page_length)
{
    if (dialect->corner_on_edge)
        return (range){start ? start : 1, page_length};
    return (range){start, page_length - 1};
}

static range allowed_range(const jpl_checker *checker, const jpl_command *command,
                           const jpl_field *field)
{
    const jpl_model *model = checker->model;
    int64_t min = field->min;
    switch (field->rule) {
    case JPL_RULE_HEAD_X: return (range){min, (int64_t)model->head_width - 1};
    case JPL_RULE_HEAD_Y: return (range){min, (int64_t)model->max_height - 1};
    case JPL_RULE_PAGE_WIDTH: return (range){min, (int64_t)model->head_width - command->x};
    case JPL_RULE_PAGE_HEIGHT:
        return (range){min, (int64_t)model->max_height - (model->dialect->free_y ? 0 : command->y)};
    case JPL_RULE_X: return (range){min, (int64_t)checker->page_width - 1};
    case JPL_RULE_Y: return (range){min, (int64_t)checker->page_height - 1};
    case JPL_RULE_BITMAP_X: return (range){min, checker->page_width};
    case JPL_RULE_BITMAP_Y: return (range){min, checker->page_height};
    case JPL_RULE_CORNER_X: return corner_range(model->dialect, command->x, checker->page_width);
    case JPL_RULE_CORNER_Y: return corner_range(model->dialect, command->y, checker->page_height);
    case JPL_RULE_SCALE: return (range){min, field->max + model->dialect->counts_from_one};
    case JPL_RULE_BARCODE_HEIGHT:
        return (range){min, (1 << jpl_wire_bits(model->dialect, field)) - 1};
    case JPL_RULE_SPEED: return (range){min, model->max_speed};
    default: return (range){min, field->max};
    }
}

/* The value must be one of the field's choices. */
static bool dialect_has_choice(const jpl_dialect *dialect, jpl_rule rule, uint32_t value)
{
    switch (rule) {
    case JPL_RULE_PAGE_TURN: return dialect->page_turns >> value & 1U;
    case JPL_RULE_STROKE_COLOR: return value != JPL_DASHED || dialect->dashes;
    case JPL_RULE_BARCODE_TYPE:
        return !dialect->short_type_list || jpl_barcode_rules[value].short_list_number;
    default: return true;
    }
}

static jpl_result check_choice(jpl_checker *checker, const jpl_command *command,
                               const jpl_field *field)
{
    uint32_t value = jpl_field_get(field, command);
    const char *choice = jpl_choice_name(field, value);
    if (!choice)
        return refuse(checker, command, JPL_ERROR_RANGE, field->name,
                      "%s has no choice with the number %" PRIu32, field->name, value);
    if (!dialect_has_choice(checker->model->dialect, field->rule, value))
        return refuse(checker, command, JPL_ERROR_RANGE, field->name, "%s does not take %s=%s",
                      checker->model->name, field->name, choice);
    return JPL_OK;
}

static jpl_result check_font_size(jpl_checker *checker, const jpl_command *command,
                                  const jpl_field *field)
{
    uint32_t size = command->size;
    bool scalable = checker->model->dialect->scalable_font;
    bool listed = scalable ? size == 16 || size == 20 || size >= 24 : size == 24 || size % 16 == 0;
    if (listed && size >= field->min && size <= field->max)
        return JPL_OK;
    return refuse(checker, command, JPL_ERROR_RANGE, field->name,
                  "size is %" PRIu32 ", but %s takes %s", size, checker->model->name,
                  scalable ? "16, 20, or 24 to 96" : "16, 24, 32, 48, 64, 80 or 96");
}

static jpl_result check_field(jpl_checker *checker, const jpl_command *command,
                              const jpl_field *field)
{
    if (field->choices)
        return check_choice(checker, command, field);
    if (field->rule == JPL_RULE_FONT_SIZE)
        return check_font_size(checker, command, field);

    int64_t value = jpl_field_get(field, command);
    range allowed = allowed_range(checker, command, field);
    if (value >= allowed.min && value <= allowed.max)
        return JPL_OK;
    return refuse(checker, command, JPL_ERROR_RANGE, field->name,
                  "%s is %" PRId64 ", but must be %" PRId64 " to %" PRId64 " here", field->name,
                  value, allowed.min, allowed.max);
}

static jpl_result check_barcode_data(jpl_checker *checker, const jpl_command *command)
{
    const jpl_barcode_rule *rule = &jpl_barcode_rules[command->type];
    const char *type = jpl_barcode_names[command->type].name;
    const uint8_t *data = command->data;

    for (size_t i = 0; i < command->length; i++)
        if (rule->alphabet ? !strchr(rule->alphabet, data[i]) : data[i] > 127)
            return refuse(checker, command, JPL_ERROR_DATA, "data",
                          "%s data takes only %s, but its byte %zu is %02X", type,
                          rule->alphabet_name, i + 1, data[i]);
    if (rule->min_length == rule->max_length && command->length != rule->min_length)
        return refuse(checker, command, JPL_ERROR_DATA, "data",
                      "%s data is %u digits without the check digit, not %zu", type,
                      rule->min_length, command->length);
    if (command->length < rule->min_length || command->length > rule->max_length)
        return refuse(checker, command, JPL_ERROR_DATA, "data",
                      "%s data is %u to %u characters, not %zu", type, rule->min_length,
                      rule->max_length, command->length);
    if (rule->pairs && command->length % 2)
        return refuse(checker, command, JPL_ERROR_DATA, "data",
                      "%s data is an even number of digits, not %zu", type, command->length);
    return JPL_OK;
}

static jpl_result check_matrix_data(jpl_checker *checker, const jpl_command *command)
{
    if (!command->length)
        return refuse(checker, command, JPL_ERROR_DATA, "data", "the data is empty");
    bool qr = command->op == JPL_QR;
    size_t capacity = qr ? jpl_qr_capacity(command) : jpl_pdf417_capacity(command);
    if (command->length > capacity)
        return refuse(checker, command, JPL_ERROR_DATA, "data",
                      "the data is %zu bytes, but only %zu fit with this %s", command->length,
                      capacity, qr && command->version ? "version and ecc" : "ecc");
    if (!qr && command->columns < jpl_pdf417_least_columns(command))
        return refuse(checker, command, JPL_ERROR_RANGE, "columns",
                      "columns is %" PRIu32 ", but this data and ecc need at least %" PRIu32,
                      command->columns, jpl_pdf417_least_columns(command));
    return JPL_OK;
}

static jpl_result check_string(jpl_checker *checker, const jpl_command *command)
{
    if (command->length > JPL_MAX_STRING)
        return refuse(checker, command, JPL_ERROR_DATA, "data",
                      "the data is %zu bytes, and the limit is %d", command->length,
                      JPL_MAX_STRING);
    /* The printer would take what follows a 00 as commands. */
    if (command->length && memchr(command->data, 0, command->length))
        return refuse(checker, command, JPL_ERROR_DATA, "data",
                      "the data holds a 00 byte, which would end the command");
    if (command->op == JPL_BARCODE)
        return check_barcode_data(checker, command);
    if (command->op == JPL_QR || command->op == JPL_PDF417)
        return check_matrix_data(checker, command);
    return JPL_OK;
}

static jpl_result check_dots(jpl_checker *checker, const jpl_command *command)
{
    uint64_t needed = jpl_wire_dots_length(command);
    if (needed > JPL_MAX_BITMAP)
        return refuse(checker, command, JPL_ERROR_DATA, "data",
                      "the data is %" PRIu64 " bytes, and the limit is %lu", needed,
                      JPL_MAX_BITMAP);
    if (command->length != needed)
        return refuse(checker, command, JPL_ERROR_DATA, "data",
                      "the data is %zu bytes, but the width and height need %" PRIu64,
                      command->length, needed);
    return JPL_OK;
}

static jpl_result check_payload(jpl_checker *checker, const jpl_command *command)
{
    jpl_payload payload = jpl_forms[command->op].payload;
    if (payload == JPL_PAYLOAD_NONE)
        return JPL_OK;
    if (command->length && !command->data)
        return refuse(checker, command, JPL_ERROR_DATA, "data", "the data is missing");

    const jpl_dialect *dialect = checker->model->dialect;
    size_t framing = jpl_wire_head_length(dialect, command->op) + (payload == JPL_PAYLOAD_STRING);
    if (dialect->buffer_size && command->length > dialect->buffer_size - framing)
        return refuse(checker, command, JPL_ERROR_DATA, "data",
                      "the data is %zu bytes, too much for the %u-byte buffer of %s",
                      command->length, dialect->buffer_size, checker->model->name);
    return payload == JPL_PAYLOAD_STRING ? check_string(checker, command)
                                         : check_dots(checker, command);
}

static void follow_page(jpl_checker *checker, const jpl_command *command)
{
    if (command->op == JPL_INIT) {
        checker->page_width = checker->page_height = 0;
    } else if (command->op == JPL_PAGE) {
        checker->page_width = command->width;
        checker->page_height = command->height;
    } else if (command->op == JPL_PAGE_DEFAULT) {
        const jpl_model *model = checker->model;
        const jpl_dialect *dialect = model->dialect;
        checker->page_width = dialect->default_width ? dialect->default_width : model->head_width;
        checker->page_height =
            dialect->default_height ? dialect->default_height : model->max_height;
    }
}

static jpl_result refuse_unsupported(jpl_checker *checker, const jpl_command *command)
{
    const jpl_form *form = &jpl_forms[command->op];
    char hex[3 * JPL_MAX_HEAD] = "";
    for (size_t i = 0; i < form->opcode_length; i++)
        snprintf(hex + 3 * i, sizeof hex - 3 * i, " %02X", (uint8_t)form->opcode[i]);
    return refuse(checker, command, JPL_ERROR_UNSUPPORTED, NULL, "%s does not have the command%s",
                  checker->model->name, hex);
}

jpl_result jpl_check(jpl_checker *checker, const jpl_command *command)
{
    if ((unsigned)command->op >= JPL_OP_COUNT) {
        checker->field = "op";
        snprintf(checker->message, sizeof checker->message, "op %u is not a command",
                 (unsigned)command->op);
        return JPL_ERROR_UNSUPPORTED;
    }
    const jpl_form *form = &jpl_forms[command->op];
    follow_page(checker, command);
    if (!jpl_model_has(checker->model, command->op))
        return refuse_unsupported(checker, command);
    if (form->needs_page && !(checker->page_width && checker->page_height))
        return refuse(checker, command, JPL_ERROR_ORDER, NULL, "no page has begun");

    for (const jpl_field *field = form->fields; field->name; field++) {
        jpl_result result = check_field(checker, command, field);
        if (result != JPL_OK)
            return result;
    }
    return check_payload(checker, command);
}
