/*
 * libjpl: write, check and read JPL, the page language of thermal label printers.
 *
 * Lengths are in dots. Nothing here does I/O or keeps global state, so separate objects may be
 * used from separate threads.
 *
 * SPDX-License-Identifier: Apache-2.0
 */
#ifndef JPL_H
#define JPL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define JPL_MAX_COPIES 255          /* in one print command */
#define JPL_MAX_STRING 4096         /* bytes of text or symbol data, without the closing 00 */
#define JPL_MAX_BITMAP (4UL << 20U) /* bytes of dots in one bitmap */

typedef enum {
    JPL_OK,
    JPL_ERROR_UNSUPPORTED, /* the model does not have the command */
    JPL_ERROR_RANGE,       /* a field is outside what the model allows */
    JPL_ERROR_DATA,        /* the text, symbol data or dots do not suit the command */
    JPL_ERROR_ORDER,       /* drawing or printing before a page has begun */
    JPL_ERROR_MEMORY
} jpl_result;

/* ---- Commands ---- */

/* Beside each command: its leading bytes and the members of jpl_command that it uses. */
typedef enum {
    JPL_INIT,         /* 1B 40: also cancels density, speed, digits and encoding */
    JPL_PAGE_DEFAULT, /* 1A 5B 00: a page of the dialect's default size */
    JPL_PAGE,         /* 1A 5B 01: x y width height rotate */
    JPL_PAGE_END,     /* 1A 5D 00 */
    JPL_PRINT,        /* 1A 4F 00 */
    JPL_PRINT_COPIES, /* 1A 4F 01: copies */
    JPL_FEED,         /* 1A 0C 00: until the gap is at the tear bar */
    JPL_FEED_TO,      /* 1A 0C 01: stop offset */
    JPL_FEED_LABEL,   /* 1A 0C 30: one whole label */
    JPL_TEXT_PLAIN,   /* 1A 54 00: x y data */
    JPL_TEXT,         /* 1A 54 01: x y size bold underline inverse strike rotate scale_* data */
    JPL_LINE_PLAIN,   /* 1A 5C 00: x y x2 y2 */
    JPL_LINE,         /* 1A 5C 01: x y x2 y2 width color */
    JPL_BOX_PLAIN,    /* 1A 26 00: x y x2 y2 */
    JPL_BOX,          /* 1A 26 01: x y x2 y2 width color */
    JPL_BLOCK,        /* 1A 2A 00: x y x2 y2 color */
    JPL_BARCODE,      /* 1A 30 00: x y type height unit rotate data */
    JPL_DIGITS,       /* 1D 48: value, a jpl_digits */
    JPL_QR,           /* 1A 31 00: version ecc x y unit rotate data */
    JPL_PDF417,       /* 1A 31 01: columns ecc ratio x y unit rotate data */
    JPL_BITMAP_PLAIN, /* 1A 21 00: x y width height data */
    JPL_BITMAP,       /* 1A 21 01: x y width height inverse rotate scale_* data */
    JPL_SELF_TEST,    /* 12 54 */
    JPL_CUT_FULL,     /* 1B 69 */
    JPL_CUT_PARTIAL,  /* 1B 6D */
    JPL_SPEED,        /* 1F 28 73 02 00: value, in mm/s */
    JPL_DENSITY,      /* 12 23: value, 0 to 15 */
    JPL_CHINESE,      /* 1C 26 */
    JPL_ENCODING,     /* 1B 39: value, a jpl_encoding */

    /* These come from the vendors' code, not from the manuals. */
    JPL_ASK_STATUS,        /* 10 04: value */
    JPL_ASK_RESULT,        /* 1D 28 48 06 00 30 30: value, an id that the answer repeats */
    JPL_ASK_DRAINED,       /* 1D 72 01 */
    JPL_FEED_BACK,         /* 1A 0C FF */
    JPL_CALIBRATE,         /* 1F 63 */
    JPL_LABEL_MODE,        /* 1F 28 4C 01 00 31; the modes may be stored in flash */
    JPL_RECEIPT_MODE,      /* 1F 28 4C 01 00 00 */
    JPL_DAPU_LABEL_MODE,   /* 1F 2D 4D 01 01 */
    JPL_DAPU_RECEIPT_MODE, /* 1F 2D 4D 01 02 */
    JPL_MARK_ON,           /* 1F 1B 1F 80 04 05 06 44 */
    JPL_MARK_OFF,          /* 1F 1B 1F 80 04 05 06 66 */
    JPL_OP_COUNT
} jpl_op;

typedef enum { JPL_WHITE, JPL_BLACK, JPL_DASHED } jpl_color;
typedef enum { JPL_QR_L = 1, JPL_QR_M, JPL_QR_Q, JPL_QR_H } jpl_qr_ecc;
typedef enum { JPL_DIGITS_NONE, JPL_DIGITS_ABOVE, JPL_DIGITS_BELOW, JPL_DIGITS_BOTH } jpl_digits;
typedef enum { JPL_GBK, JPL_UTF8, JPL_BIG5 = 3, JPL_SHIFT_JIS, JPL_EUC_KR } jpl_encoding;

/* Which edge of the paper a feed brings to which part of the printer. */
typedef enum {
    JPL_STOP_GAP_AT_TEAR,
    JPL_STOP_LABEL_AT_HEAD,
    JPL_STOP_MARK_AT_TEAR,
    JPL_STOP_MARK_AT_HEAD
} jpl_stop;

/* clang-format off */
typedef enum {
    JPL_UPCA, JPL_UPCE, JPL_EAN13, JPL_EAN8, JPL_CODE39, JPL_ITF, JPL_CODABAR, JPL_CODE93,
    JPL_CODE128, JPL_CODE11, JPL_MSI, JPL_CODE128_MANUAL, JPL_EAN128, JPL_ITF_CHECK,
    JPL_CODE39_CHECK, JPL_CODE39_ASCII, JPL_EAN13_2, JPL_EAN13_5, JPL_EAN8_2, JPL_EAN8_5,
    JPL_POSTNET, JPL_UPCA_2, JPL_UPCA_5, JPL_UPCE_2, JPL_UPCE_5, JPL_CHINA_POST, JPL_MSI_CHECK,
    JPL_PLESSEY, JPL_ITF14, JPL_EAN14, JPL_BARCODE_TYPE_COUNT
} jpl_barcode_type;
/* clang-format on */

/*
 * One command. Its values mean the same in every dialect: the writer and the reader translate bit
 * order, scale factors, barcode types and QR levels. Members that a command does not use are
 * ignored.
 */
typedef struct {
    jpl_op op;
    uint32_t x, y;
    uint32_t x2, y2;           /* a line's end; one past the right and bottom of a box or block */
    uint32_t width, height;    /* for a line or box, width is the stroke's */
    uint32_t rotate;           /* quarter turns clockwise */
    uint32_t scale_x, scale_y; /* 0 and 1 both leave the size alone */
    uint32_t size;             /* font height */
    uint32_t bold, underline, inverse, strike;
    uint32_t color;   /* a jpl_color; note that 0 is white */
    uint32_t type;    /* a jpl_barcode_type */
    uint32_t unit;    /* dots a module */
    uint32_t version; /* of a QR code; 0 lets the printer choose */
    uint32_t ecc;     /* a jpl_qr_ecc, or PDF417's level 0 to 8 */
    uint32_t columns, ratio;
    uint32_t copies;
    uint32_t stop, offset; /* a jpl_stop, and dots to feed past it */
    uint32_t value;
    uint32_t reserved; /* style bits that no manual defines: leave 0 */

    /*
     * Text and symbols: bytes in the printer's encoding, without a closing 00. Bitmaps: rows of
     * ceil(width / 8) bytes, the leftmost dot in bit 7, 1 for black.
     */
    const void *data;
    size_t length;
} jpl_command;

/* ---- Models ---- */

typedef enum { JPL_FAMILY_CAYSN, JPL_FAMILY_DAPU, JPL_FAMILY_JQ } jpl_family;

/* A set of commands is a mask of these bits. */
#define JPL_OP_BIT(op) ((uint64_t)1 << (unsigned)(op))

typedef struct {
    const char *name;
    jpl_family family;                      /* how it answers status queries */
    uint64_t commands;                      /* all that it is known or assumed to take */
    unsigned page_turns;                    /* bit n: a page may have rotate = n */
    unsigned default_width, default_height; /* of JPL_PAGE_DEFAULT */
    unsigned buffer_size;                   /* the longest command in bytes, or 0 if unknown */
    unsigned bitmap_rows;                   /* rows a bitmap in the vendor's code, or 0 for any */
    unsigned wake_ms;                       /* the wait after a waking 00, or 0 if never asleep */
    bool init_each_page;
    bool feed_after_print;
    bool dashes;          /* lines and boxes take JPL_DASHED */
    bool scalable_font;   /* any size from 24 to 96, not only the listed ones */
    bool corner_on_edge;  /* x2 and y2 of a box or block may equal the page's width and height */
    bool low_bit_first;   /* on the wire, a bitmap's leftmost dot is bit 0 */
    bool counts_from_one; /* on the wire, 0 means scale x1 and QR level L, 1 means x2 and M */
    bool short_type_list; /* nine barcode types under other numbers, and a two-byte height */
    bool free_y;          /* a page's y does not count against the longest page */
} jpl_dialect;

/* A caller may copy a model and change the copy, for a printer that differs from its row. */
typedef struct {
    const char *name; /* as in "jpl-2in" */
    const char *description;
    const jpl_dialect *dialect;
    unsigned dots_per_mm;
    unsigned head_width;
    unsigned max_height;     /* of one page */
    unsigned max_speed;      /* mm/s */
    uint64_t extra_commands; /* beyond the dialect's */
    bool cutter;             /* fitted as standard; jpl_model_has() tells if one can be */
    bool peeler;
} jpl_model;

/* The models in a fixed order, then NULL. */
const jpl_model *jpl_model_at(size_t index);

/* The model of that name, in any letter case, or NULL. */
const jpl_model *jpl_model_find(const char *name);

/* The model to assume when none is named: the widest of the common resolution. */
const jpl_model *jpl_model_default(void);

bool jpl_model_has(const jpl_model *model, jpl_op op);

/* ---- Checking ---- */

/* Follows a stream, to know the size of the page. Start with {.model = model}. */
typedef struct {
    const jpl_model *model;
    uint32_t page_width, page_height; /* 0 while no page has begun */
    const char *field;                /* after a refusal: the field's name, or NULL */
    char message[200];                /* after a refusal: one line of plain ASCII */
} jpl_checker;

/* Says whether the model allows the command here. Even a refused page begin sets the page size. */
jpl_result jpl_check(jpl_checker *checker, const jpl_command *command);

/* ---- Writing ---- */

typedef struct jpl_writer jpl_writer;

/* NULL without memory. The model must outlive the writer. */
jpl_writer *jpl_writer_new(const jpl_model *model);
void jpl_writer_free(jpl_writer *writer);

/* Checks the command and appends its bytes. A refused command changes nothing. */
jpl_result jpl_write(jpl_writer *writer, const jpl_command *command);

/* Why the last refused command was refused; "" if none was. */
const char *jpl_writer_error(const jpl_writer *writer);

/* Whole commands, all written since the last clear. Valid until the next call on the writer. */
const uint8_t *jpl_writer_bytes(const jpl_writer *writer, size_t *length);

/* Forgets the bytes, but not the page that has begun. */
void jpl_writer_clear(jpl_writer *writer);

/* ---- Reading ---- */

typedef enum {
    JPL_ITEM_COMMAND,
    JPL_ITEM_PADDING,   /* 00, 0A or 0D between commands */
    JPL_ITEM_UNKNOWN,   /* a byte that begins no command, or begins one past the limits above */
    JPL_ITEM_CUT_SHORT, /* the stream ended inside a command */
    JPL_ITEM_ESCPOS     /* a whole ESC/POS command; only from jpl_reader_new_mixed() */
} jpl_item_kind;

/* Its pointers are valid until the next call on the reader. */
typedef struct {
    jpl_item_kind kind;
    uint64_t offset;      /* from the start of the stream */
    const uint8_t *bytes; /* as they arrived; padding and unknown bytes come one an item */
    size_t length;
    jpl_command command; /* for JPL_ITEM_COMMAND */
} jpl_item;

/*
 * The reader takes a stream in pieces of any size, and its items cover every byte exactly once. It
 * reads every command of the table, whether or not the model allows it: that is jpl_check()'s job.
 */
typedef struct jpl_reader jpl_reader;

/* NULL without memory. The model gives the dialect, and must outlive the reader. */
jpl_reader *jpl_reader_new(const jpl_model *model);

/* The same, for other programs' streams: it knows the lengths of common ESC/POS commands too. */
jpl_reader *jpl_reader_new_mixed(const jpl_model *model);
void jpl_reader_free(jpl_reader *reader);

/* Copies the bytes. Fails only with JPL_ERROR_MEMORY, and has then taken none. */
jpl_result jpl_reader_push(jpl_reader *reader, const void *bytes, size_t length);

/* Says that no more will come, so that an unfinished command becomes an item. */
void jpl_reader_end(jpl_reader *reader);

/* False when the next item needs more bytes, or after the last. */
bool jpl_reader_next(jpl_reader *reader, jpl_item *item);

/* Bytes pushed and not yet handed out as items. */
size_t jpl_reader_pending(const jpl_reader *reader);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
