#include "delivery/transport/device_id.h"

#include "jpl/table.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LENGTH_BYTES = 2 };

void device_text(const void *bytes, size_t length, char *text, size_t size)
{
    const uint8_t *from = bytes;
    size_t used = 0;
    for (size_t i = 0; i < length && from[i] && used + 1 < size; i++) {
        if (from[i] > ' ')
            text[used++] = (char)(from[i] <= '~' ? from[i] : '?');
        else if (used)
            text[used++] = ' ';
    }
    while (used && text[used - 1] == ' ')
        used--;
    text[used] = '\0';
}

static void find_field(const char *text, const char *key, const char *long_key,
                       char value[DEVICE_NAME_SIZE])
{
    while (*text && !*value) {
        size_t length = strcspn(text, ";");
        size_t key_length = strcspn(text, ":;");
        char name[DEVICE_NAME_SIZE];
        device_text(text, key_length, name, sizeof name);
        if (key_length < length && (strcasecmp(name, key) == 0 || strcasecmp(name, long_key) == 0))
            device_text(text + key_length + 1, length - key_length - 1, value, DEVICE_NAME_SIZE);
        text += length + (text[length] == ';');
    }
}

void device_id_parse(const uint8_t *reply, size_t length, device_id *id)
{
    *id = (device_id){0};
    if (length <= LENGTH_BYTES)
        return;
    /*
     * The stated length should be big-endian and count itself. Firmware gets both wrong, so it
     * serves only to cut off what follows an ID that has plainly ended.
     */
    size_t stated = (size_t)reply[0] << 8U | reply[1];
    if (stated > LENGTH_BYTES && stated < length && reply[stated - 1] == ';')
        length = stated;
    device_text(reply + LENGTH_BYTES, length - LENGTH_BYTES, id->text, sizeof id->text);
    find_field(id->text, "MFG", "MANUFACTURER", id->maker);
    find_field(id->text, "MDL", "MODEL", id->model);
}

static bool has_word(const char *text, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = text; *at; at++)
        if ((at == text || !isalpha((unsigned char)at[-1])) && strncasecmp(at, word, length) == 0 &&
            !isalpha((unsigned char)at[length]))
            return true;
    return false;
}

bool device_may_speak_jpl(unsigned vendor, unsigned product, const char *maker)
{
    static const unsigned ids[][2] = {{0x4B43, 0x3538}, {0x4B43, 0x3830}, {0x0FE6, 0x811E}};
    static const char *const makers[] = {"Caysn", "Kaicong", "Huangsheng", "HSPOS",
                                         "Dapu",  "Goojprt", "JQ"};
    for (size_t i = 0; i < JPL_COUNT(ids); i++)
        if (vendor == ids[i][0] && product == ids[i][1])
            return true;
    for (size_t i = 0; i < JPL_COUNT(makers); i++)
        if (has_word(maker, makers[i]))
            return true;
    return false;
}

bool device_maker_is_unnamed(const char *maker)
{
    static const char *const stand_ins[] = {
        "Generic",    "Printer", "USB",   "POS", "STMicroelectronics",
        "GigaDevice", "Nuvoton", "Artery"};
    for (size_t i = 0; i < JPL_COUNT(stand_ins); i++)
        if (strcasecmp(maker, stand_ins[i]) == 0)
            return true;
    return !*maker;
}
