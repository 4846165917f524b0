/*
 * Any job, to a printer that answers anything: the first byte chooses the set-up, the second says
 * how many of the rest are answers. Unasked, the printer must get the job's own bytes, in order.
 */
#include "delivery/delivery.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { CANCEL_AT_MS = 30000, MOST_MS = 60000 };

typedef struct {
    int64_t now;
    memory_source answers;
    jpl_buffer received;
} bench;

static int64_t now_ms(void *context)
{
    return ((bench *)context)->now;
}

static void sleep_ms(void *context, int ms)
{
    ((bench *)context)->now += ms;
}

static bool attend(void *context)
{
    if (now_ms(context) > MOST_MS)
        abort();
    return now_ms(context) < CANCEL_AT_MS;
}

static transport_result open_bench(transport *t, const host *h)
{
    (void)t;
    (void)h;
    return TRANSPORT_OK;
}

static void close_bench(transport *t)
{
    (void)t;
}

static transport_result take(transport *t, const uint8_t *bytes, size_t length, int timeout_ms,
                             size_t *moved)
{
    bench *b = t->state;
    b->now += timeout_ms;
    *moved = length;
    return jpl_buffer_append(&b->received, bytes, length) ? TRANSPORT_OK : TRANSPORT_AWAY;
}

/* The answers come round again and again; FF is a pause. */
static transport_result answer(transport *t, uint8_t *bytes, size_t size, int timeout_ms,
                               size_t *moved)
{
    (void)size;
    bench *b = t->state;
    memory_source *answers = &b->answers;
    *bytes = answers->length && timeout_ms ? answers->bytes[answers->at++ % answers->length] : 0xFF;
    *moved = *bytes != 0xFF;
    b->now += *moved ? 1 : timeout_ms;
    return TRANSPORT_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const transport_ops ops = {
        .open = open_bench, .close = close_bench, .write = take, .read = answer};
    if (size < 2 || size - 2 < data[1] || !jpl_model_at(data[0] & 15U))
        return 0;
    bench b = {.answers = {data + 2, data[1], 0}};
    memory_source job = {data + 2 + data[1], size - 2 - data[1], 0};
    delivery_options options = {data[0] & 16U, data[0] & 32U, data[0] & 64U};
    transport way = {.ops = &ops,
                     .uri.options = options,
                     .two_way = true,
                     .bytes_per_second = 1000,
                     .state = &b};
    const host h = {&b, now_ms, sleep_ms, .attend = attend};
    connection c = {.transport = &way, .host = &h, .model = jpl_model_at(data[0] & 15U)};
    job_input input = input_from_memory(&job, 1);
    deliver(&c, &input);

    size_t length = b.received.length;
    if (options.no_status && !c.model->dialect->wake_ms && length &&
        (length > job.length || memcmp(b.received.bytes, job.bytes, length) != 0))
        abort();
    jpl_buffer_free(&b.received);
    return 0;
}
