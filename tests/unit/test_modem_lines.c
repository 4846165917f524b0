/* DTR/DSR flow control. A pseudo-terminal has no modem lines, so their ioctls are answered here. */
#include "tests/unit/unit.h"

#include <stdlib.h>
#include <sys/ioctl.h>

static int signals, unsent;

static int modem_ioctl(int fd, unsigned long request, int *value)
{
    (void)fd;
    if (request == TIOCMBIS)
        signals |= *value;
    else
        *value = request == TIOCMGET ? signals : unsent;
    return 0;
}

#undef ioctl
#define ioctl modem_ioctl
#include "delivery/transport/serial.c" /* NOLINT(bugprone-suspicious-include) */

static size_t bytes_taken(transport *t)
{
    static const uint8_t page[1000];
    size_t moved;
    assert_int_equal(serial_transport.write(t, page, sizeof page, 5, &moved), TRANSPORT_OK);
    return moved;
}

TEST(bytes_go_only_while_dsr_is_high_and_few_at_a_time)
{
    int far_end = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(grantpt(far_end) == 0 && unlockpt(far_end) == 0);
    transport t = {.uri = {.baud = 9600, .flow = FLOW_DTRDSR}};
    snprintf(t.uri.address, sizeof t.uri.address, "%s", ptsname(far_end));
    assert_int_equal(serial_transport.open(&t, NULL), TRANSPORT_OK);
    assert_int_equal(signals, TIOCM_DTR);

    assert_int_equal(bytes_taken(&t), 0);
    signals |= TIOCM_DSR;
    assert_in_range(bytes_taken(&t), 1, 32);
    /* What the system holds would leave whatever DSR did next. */
    unsent = 1;
    assert_int_equal(bytes_taken(&t), 0);
    serial_transport.close(&t);
    close(far_end);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_go_only_while_dsr_is_high_and_few_at_a_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
