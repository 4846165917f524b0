#include "tools/jplctl/text/words.h"

#include "tools/charset.h"

#include <ctype.h>
#include <string.h>

#define MOST_SHOWN 40

/* Beside the plain ones, what web pages, Chinese input methods and joined files leave behind. */
static const char *const blanks[] = {" ",      "\t",     "\f",     ",",      ";",      "\u00A0",
                                     "\u200B", "\u202F", "\u3000", "\uFEFF", "\uFF0C", NULL};
static const char *const comment_marks[] = {"#", "//", NULL};
static const char *const equals_signs[] = {"=", "\uFF1D", NULL};

static const char *const wide_comment_marks[] = {"\uFF03", "\uFF0F\uFF0F", NULL};

/* Word processors curl the quotes, and input methods have more. */
static const struct {
    const char *opening, *closing;
} quotes[] = {{"\"", "\""},         {"'", "'"},           {"\u201C", "\u201D"},
              {"\u2018", "\u2019"}, {"\u201D", "\u201D"}, {"\u201E", "\u201C"},
              {"\uFF02", "\uFF02"}, {"\uFF07", "\uFF07"}, {"\u300C", "\u300D"},
              {"\u300E", "\u300F"}, {"\uFF62", "\uFF63"}, {"\u00AB", "\u00BB"}};

/* After data= and file=, the others have always been part of a word. */
enum { QUOTES_OF_A_LITERAL = 4, ALL_QUOTES = sizeof quotes / sizeof *quotes };

/* An input method gives opening and closing quotes in turn, and so gets out of step. */
static const char *const double_quotes[] = {"\"", "\u201C", "\u201D", "\uFF02", NULL};

static bool take(span *rest, const char *mark)
{
    if (rest->start == rest->end || *rest->start != *mark)
        return false;
    size_t length = strlen(mark);
    if (span_length(*rest) < length || memcmp(rest->start, mark, length) != 0)
        return false;
    rest->start += length;
    return true;
}

static bool take_any(span *rest, const char *const *marks)
{
    while (*marks && !take(rest, *marks))
        marks++;
    return *marks;
}

static bool starts_with_any(span text, const char *const *marks)
{
    return take_any(&text, marks);
}

void words_skip_blanks(span *rest)
{
    while (take_any(rest, blanks))
        continue;
}

static void take_until(span *rest, const char *const *closings, word *next)
{
    next->value.start = rest->start;
    for (;;) {
        next->value.end = rest->start;
        next->unclosed = rest->start == rest->end;
        if (next->unclosed || take_any(rest, closings))
            return;
        rest->start += *rest->start == '\\' && span_length(*rest) > 1 ? 2 : 1;
    }
}

static bool take_quoted(span *rest, word *next)
{
    bool is_double = starts_with_any(*rest, double_quotes);
    for (size_t i = 0; i < (next->literal ? QUOTES_OF_A_LITERAL : ALL_QUOTES); i++) {
        if (!take(rest, quotes[i].opening))
            continue;
        span inside = *rest;
        take_until(rest, (const char *const[]){quotes[i].closing, NULL}, next);
        if (next->unclosed && is_double) {
            *rest = inside;
            take_until(rest, double_quotes, next);
        }
        next->quoted = next->literal = true;
        return true;
    }
    return false;
}

static bool starts_wide_quote(span rest)
{
    for (size_t i = 0; (uint8_t)*rest.start >= 0x80 && i < ALL_QUOTES; i++)
        if (take(&rest, quotes[i].opening))
            return true;
    return false;
}

static bool ends_word(span rest, bool literal)
{
    if (isalnum((uint8_t)*rest.start))
        return false;
    return *rest.start == '"' || starts_with_any(rest, blanks) ||
           starts_with_any(rest, equals_signs) || starts_with_any(rest, comment_marks) ||
           (!literal && (starts_wide_quote(rest) || starts_with_any(rest, wide_comment_marks)));
}

static void take_bare(span *rest, bool literal)
{
    while (rest->start < rest->end && !ends_word(*rest, literal))
        rest->start++;
}

/* "48 mm" is one word. */
static void take_unit(span *rest)
{
    span after = *rest;
    words_skip_blanks(&after);
    const char *start = after.start;
    take_bare(&after, false);
    if (span_is((span){start, after.start}, "mm"))
        *rest = after;
}

static void take_value(span *rest, word *next)
{
    if (take_quoted(rest, next))
        return;
    next->value.start = rest->start;
    /* An = with no name before it becomes a word, which no command takes. */
    if (!take_any(rest, equals_signs))
        take_bare(rest, next->literal);
    if (span_length(next->name) && !next->literal && rest->start > next->value.start &&
        isdigit((uint8_t)rest->start[-1]))
        take_unit(rest);
    next->value.end = rest->start;
}

bool words_next(span *rest, word *next)
{
    words_skip_blanks(rest);
    if (rest->start == rest->end || starts_with_any(*rest, comment_marks) ||
        starts_with_any(*rest, wide_comment_marks))
        return false;
    *next = (word){.name = {rest->start, rest->start}};
    take_value(rest, next);
    words_skip_blanks(rest);
    if (!next->quoted && take_any(rest, equals_signs)) {
        next->name = next->value;
        next->literal = span_is(next->name, "data") || span_is(next->name, "file");
        words_skip_blanks(rest);
        take_value(rest, next);
    }
    return true;
}

/* There is room for it. */
static void append(jpl_buffer *room, span text, bool narrow)
{
    char *copy = memcpy(room->bytes + room->length, text.start, span_length(text));
    room->length += narrow ? charset_narrow(copy, span_length(text)) : span_length(text);
}

bool words_narrow(span *line, jpl_buffer *room)
{
    const char *done = line->start;
    span rest = *line;
    room->length = 0;
    if (!jpl_buffer_reserve(room, span_length(*line) + 1))
        return false;
    for (word next; words_next(&rest, &next);) {
        if (!next.literal)
            continue;
        append(room, (span){done, next.value.start}, true);
        append(room, next.value, false);
        done = next.value.end;
    }
    append(room, (span){done, line->end}, true);
    *line = (span){(char *)room->bytes, (char *)room->bytes + room->length};
    return true;
}

bool span_is(span text, const char *name)
{
    if (!span_length(text) || *text.start == '-')
        return false;
    for (const char *at = text.start;; at++, name++) {
        while (at < text.end && (*at == '-' || *at == '_'))
            at++;
        name += *name == '-';
        if (at == text.end || !*name)
            return at == text.end && !*name;
        if (tolower((uint8_t)*at) != tolower((uint8_t)*name))
            return false;
    }
}

int span_shown_length(span text)
{
    if (span_length(text) <= MOST_SHOWN)
        return (int)span_length(text);
    int length = MOST_SHOWN;
    while (length && (text.start[length] & 0xC0) == 0x80)
        length--;
    return length;
}

int hex_digit(char digit)
{
    if (!isxdigit((uint8_t)digit))
        return -1;
    return digit <= '9' ? digit - '0' : tolower(digit) - 'a' + 10;
}
