#include "tools/jplctl/text/hex.h"

/* A shorter word with an odd number of digits is a slip, not a run that was wrapped. */
#define SHORTEST_WRAPPED 9

static span digits_of(const word *hex)
{
    span text = hex->value;
    if (span_length(text) > 2 && text.start[0] == '0' && (text.start[1] | 0x20) == 'x')
        text.start += 2;
    return text;
}

bool hex_is_word(const word *candidate)
{
    span digits = digits_of(candidate);
    while (digits.start < digits.end && hex_digit(*digits.start) >= 0)
        digits.start++;
    return !candidate->quoted && !span_length(candidate->name) && !span_length(digits);
}

bool hex_starts_command(const word *hex)
{
    span digits = digits_of(hex);
    span first = {digits.start, digits.start + (span_length(digits) < 2 ? 0 : 2)};
    return span_is(first, "1A") || span_is(first, "1B");
}

static bool take_digits(hex_state *state, span digits, jpl_buffer *bytes)
{
    if (!jpl_buffer_reserve(bytes, span_length(digits) / 2 + 1))
        return false;
    for (const char *at = digits.start; at < digits.end; at++) {
        if (state->half)
            bytes->bytes[bytes->length++] = (uint8_t)(state->high * 16 + hex_digit(*at));
        state->high = (uint8_t)hex_digit(*at);
        state->half = !state->half;
    }
    return true;
}

bool hex_take_line(hex_state *state, const place *at, span line, jpl_buffer *bytes)
{
    state->line = at->line;
    for (word next; words_next(&line, &next);) {
        span whole = {next.name.start, next.quoted ? line.start : next.value.end};
        if (!hex_is_word(&next))
            return refuse_at(at, "\"%.*s\" is not hex", SHOWN(whole));
        if (!take_digits(state, digits_of(&next), bytes))
            return refuse_at(at, "out of memory");
        span rest = line;
        if (state->half && (span_length(whole) < SHORTEST_WRAPPED || words_next(&rest, &next)))
            return refuse_at(at, "\"%.*s\" leaves half a byte: hex needs two digits for each",
                             SHOWN(whole));
    }
    return true;
}

bool hex_end(const hex_state *state, const char *file)
{
    return !state->half || refuse_at(&(place){file, state->line}, "the hex ends in half a byte");
}
