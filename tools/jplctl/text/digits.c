#include "tools/jplctl/text/digits.h"

#include "jpl/barcode.h"

#include <ctype.h>
#include <string.h>

enum { UPCE_DIGITS = 6, UPCA_DIGITS = 11 };

/* The digits before the check digit, or 0 for a type whose data has no fixed length. */
static size_t main_digits(jpl_barcode_type type)
{
    static const jpl_barcode_type with_add_ons[][3] = {{JPL_EAN13, JPL_EAN13_2, JPL_EAN13_5},
                                                       {JPL_EAN8, JPL_EAN8_2, JPL_EAN8_5},
                                                       {JPL_UPCA, JPL_UPCA_2, JPL_UPCA_5},
                                                       {JPL_UPCE, JPL_UPCE_2, JPL_UPCE_5}};
    for (size_t i = 0; i < JPL_COUNT(with_add_ons); i++)
        if (type == with_add_ons[i][1] || type == with_add_ons[i][2])
            type = with_add_ons[i][0];
    const jpl_barcode_rule *rule = &jpl_barcode_rules[type];
    return rule->min_length == rule->max_length ? rule->min_length : 0;
}

/* False if anything but digits is left. */
static bool drop_separators(jpl_buffer *data)
{
    size_t kept = 0;
    bool digits_only = true;
    for (size_t i = 0; i < data->length; i++) {
        if (data->bytes[i] == ' ' || data->bytes[i] == '-')
            continue;
        digits_only &= isdigit(data->bytes[i]) != 0;
        data->bytes[kept++] = data->bytes[i];
    }
    data->length = kept;
    return digits_only;
}

static int check_digit(const uint8_t *digits, size_t count)
{
    int sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (digits[i] - '0') * ((count - i) % 2 ? 3 : 1);
    return (10 - sum % 10) % 10;
}

/* It is that of the UPC-A that the six digits stand for. The last says where the zeros went. */
static int upce_check_digit(const uint8_t *digits)
{
    const char *layout = digits[5] <= '2'   ? "0abf0000cde"
                         : digits[5] == '3' ? "0abc00000de"
                         : digits[5] == '4' ? "0abcd00000e"
                                            : "0abcde0000f";
    uint8_t full[UPCA_DIGITS];
    for (size_t i = 0; i < UPCA_DIGITS; i++)
        full[i] = layout[i] == '0' ? '0' : digits[layout[i] - 'a'];
    return check_digit(full, UPCA_DIGITS);
}

static bool drop_check_digit(const place *at, const char *name, size_t count, jpl_buffer *data)
{
    int given = data->bytes[count] - '0';
    int right =
        count == UPCE_DIGITS ? upce_check_digit(data->bytes) : check_digit(data->bytes, count);
    if (given != right)
        return refuse_at(at,
                         "barcode: the check digit of this %s is %d, not %d, so a digit is wrong",
                         name, right, given);
    memmove(data->bytes + count, data->bytes + count + 1, --data->length - count);
    return true;
}

bool digits_for_printer(const place *at, jpl_barcode_type type, jpl_buffer *data)
{
    const char *name = jpl_barcode_names[type].name;
    size_t count = main_digits(type);
    /* A full UPC-E also has its number system in front. */
    size_t in_front = count == UPCE_DIGITS;
    if (!count || !drop_separators(data) ||
        data->length != in_front + jpl_barcode_rules[type].min_length + 1)
        return true;
    if (in_front && data->bytes[0] != '0')
        return refuse_at(at, "barcode: the printer takes only a %s that starts with 0", name);
    jpl_buffer_drop(data, in_front);
    return drop_check_digit(at, name, count, data);
}
