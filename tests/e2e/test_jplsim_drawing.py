"""jplsim's pages, shapes and bitmaps, from literal bytes."""
import socket

from simulator import Printer, draw


def test_a_bitmap_lands_at_the_origin_of_its_page():
    s = bytes.fromhex("1A5B01 0800 0400 2000 1000 00 1A2100 0100 0200 0800 0100 C1 1A4F0102")
    a = draw(s)
    assert len(a) == 2 and a[0].shape == (20, 40)
    assert list(zip(*a[0].nonzero())) == [(6, 9), (6, 10), (6, 16)]
    with Printer(paper=1) as p:
        with socket.create_connection(("127.0.0.1", p.port)) as c:
            c.sendall(s + b"\x10\x04\x02")
            assert c.recv(1) == b"\x32"
        p.tell("refill")
        assert p.events == ["label"] and p.received[:-3] == s
