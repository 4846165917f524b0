#include "jpl/escpos.h"

#include "jpl/table.h"

#include <string.h>

#define COMMAND(opcode, parameters, purpose)                                                       \
    {                                                                                              \
        opcode, sizeof(opcode) - 1, sizeof(opcode) - 1 + (parameters), purpose                     \
    }

/*
 * Only those of a fixed length that draw no answer from the printer. Receipt text and pictures
 * stay unknown, so a receipt is never taken for labels.
 */
static const jpl_escpos commands[] = {
    COMMAND("\x1B\x20", 1, "letter spacing"),
    COMMAND("\x1B\x21", 1, "text style"),
    COMMAND("\x1B\x24", 2, "position"),
    COMMAND("\x1B\x2D", 1, "underlining"),
    COMMAND("\x1B\x32", 0, "line spacing"),
    COMMAND("\x1B\x33", 1, "line spacing"),
    COMMAND("\x1B\x45", 1, "bold text"),
    COMMAND("\x1B\x47", 1, "double strike"),
    COMMAND("\x1B\x4A", 1, "feeding dots"),
    COMMAND("\x1B\x4C", 0, "page mode"),
    COMMAND("\x1B\x4D", 1, "font"),
    COMMAND("\x1B\x52", 1, "national characters"),
    COMMAND("\x1B\x53", 0, "standard mode"),
    COMMAND("\x1B\x61", 1, "alignment"),
    COMMAND("\x1B\x64", 1, "feeding lines"),
    COMMAND("\x1B\x70", 3, "the cash drawer"),
    COMMAND("\x1B\x74", 1, "code page"),
    COMMAND("\x1B\x7B", 1, "upside-down text"),
    COMMAND("\x1C\x21", 1, "Chinese text style"),
    COMMAND("\x1C\x2E", 0, "leaving Chinese mode"),
    COMMAND("\x1D\x0C", 0, "feeding to the mark"),
    COMMAND("\x1D\x21", 1, "text size"),
    COMMAND("\x1D\x42", 1, "inverse text"),
    COMMAND("\x1D\x4C", 2, "left margin"),
    COMMAND("\x1D\x56\x00", 0, "cutting"),
    COMMAND("\x1D\x56\x01", 0, "cutting"),
    COMMAND("\x1D\x56\x30", 0, "cutting"),
    COMMAND("\x1D\x56\x31", 0, "cutting"),
    COMMAND("\x1D\x56\x41", 1, "feeding and cutting"),
    COMMAND("\x1D\x56\x42", 1, "feeding and cutting"),
    COMMAND("\x1D\x57", 2, "print width"),
    COMMAND("\x1D\x66", 1, "barcode font"),
    COMMAND("\x1D\x68", 1, "barcode height"),
    COMMAND("\x1D\x77", 1, "barcode width"),
};

const jpl_escpos *jpl_escpos_find(const uint8_t *bytes, size_t length)
{
    for (const jpl_escpos *command = commands; command < commands + JPL_COUNT(commands); command++)
        if (bytes[0] == (uint8_t)command->opcode[0] &&
            memcmp(bytes, command->opcode,
                   length < command->opcode_length ? length : command->opcode_length) == 0)
            return command;
    return NULL;
}
