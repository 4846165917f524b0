/* The strings that a device gives about itself. What comes out here is always printable ASCII. */
#ifndef DELIVERY_TRANSPORT_DEVICE_ID_H
#define DELIVERY_TRANSPORT_DEVICE_ID_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DEVICE_ID_SIZE 1024
#define DEVICE_NAME_SIZE 128

typedef struct {
    char text[DEVICE_ID_SIZE]; /* the whole IEEE 1284 ID */
    char maker[DEVICE_NAME_SIZE], model[DEVICE_NAME_SIZE];
} device_id;

/* Reads the answer to USB's GET_DEVICE_ID, with its two length bytes. What is missing is "". */
void device_id_parse(const uint8_t *reply, size_t length, device_id *id);

/* Copies up to the first 00, without the spaces at either end, and cut to fit. */
void device_text(const void *bytes, size_t length, char *text, size_t size);

/* Whether printers with this USB id or from this maker are known to speak JPL, some of them. */
bool device_may_speak_jpl(unsigned vendor, unsigned product, const char *maker);

/* Whether the maker's string leaves open who made the printer: it is empty, or its chip's own. */
bool device_maker_is_unnamed(const char *maker);

#endif
