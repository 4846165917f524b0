#include "tools/jplctl/text/words.h"

#include <ctype.h>
#include <string.h>

#define MOST_SHOWN 40

/* Beside the plain ones, what web pages, Chinese input methods and joined files leave behind. */
static const char *const blanks[] = {" ",      "\t",     "\f",     ",",      ";",      "\u00A0",
                                     "\u200B", "\u202F", "\u3000", "\uFEFF", "\uFF0C", NULL};
static const char *const comment_marks[] = {"#", "//", NULL};
static const char *const equals_signs[] = {"=", "\uFF1D", NULL};

/* Word processors and input methods curl the quotes. */
static const struct {
    const char *opening, *closing;
} quotes[] = {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}, {NULL, NULL}};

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

static void skip_blanks(span *rest)
{
    while (take_any(rest, blanks))
        continue;
}

static void take_quoted(span *rest, const char *closing, word *next)
{
    next->quoted = true;
    next->value.start = rest->start;
    for (;;) {
        next->value.end = rest->start;
        next->unclosed = rest->start == rest->end;
        if (next->unclosed || take(rest, closing))
            return;
        rest->start += *rest->start == '\\' && span_length(*rest) > 1 ? 2 : 1;
    }
}

static bool ends_word(span rest)
{
    if (isalnum((uint8_t)*rest.start))
        return false;
    return *rest.start == '"' || starts_with_any(rest, blanks) ||
           starts_with_any(rest, equals_signs) || starts_with_any(rest, comment_marks);
}

static void take_value(span *rest, word *next)
{
    for (size_t i = 0; quotes[i].opening; i++) {
        if (take(rest, quotes[i].opening)) {
            take_quoted(rest, quotes[i].closing, next);
            return;
        }
    }
    next->value.start = rest->start;
    /* An = with no name before it becomes a word, which no command takes. */
    if (!take_any(rest, equals_signs))
        while (rest->start < rest->end && !ends_word(*rest))
            rest->start++;
    next->value.end = rest->start;
}

bool words_next(span *rest, word *next)
{
    skip_blanks(rest);
    if (rest->start == rest->end || starts_with_any(*rest, comment_marks))
        return false;
    *next = (word){.name = {rest->start, rest->start}};
    take_value(rest, next);
    skip_blanks(rest);
    if (!next->quoted && take_any(rest, equals_signs)) {
        next->name = next->value;
        skip_blanks(rest);
        take_value(rest, next);
    }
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
