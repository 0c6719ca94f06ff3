"""Puts a wire of the given baud rate in front of a slave's terminal, and prints the new terminal's path.

Requests and replies share the wire, and each byte takes 11 bits of its time. The slave is handed a
request at once, so that it works out its reply while the request is still on the wire.
With BENCH_TRACE set, it prints the time, length and first bytes of every frame.
"""

import os
import select
import sys
import time
import tty

BITS_PER_BYTE = 11
# A USB adapter hands over what it has received once a millisecond at best.
USB_FRAME = 0.001


def relay(master, slave, byte_time):
    started, busy_until = time.monotonic(), 0
    while True:
        source = select.select([master, slave], [], [])[0][0]
        data = os.read(source, 1024)
        if not data:
            return
        start = max(busy_until, time.monotonic())
        busy_until = start + len(data) * byte_time
        if "BENCH_TRACE" in os.environ:
            arrow = ">" if source == master else "<"
            print(f"{start - started:8.4f} {arrow} {len(data):3} {data[:6].hex(' ')}", file=sys.stderr)
        if source == master:
            os.write(slave, data)
        else:
            trickle(master, data, start, byte_time)


def trickle(master, data, start, byte_time):
    """Each piece is due at a time counted from `start`, so that late wake-ups do not add up."""
    step = max(1, int(USB_FRAME / byte_time))
    for sent in range(0, len(data), step):
        piece = data[sent : sent + step]
        time.sleep(max(0, start + (sent + len(piece)) * byte_time - time.monotonic()))
        os.write(master, piece)


def main(path, baud):
    slave = os.open(path, os.O_RDWR | os.O_NOCTTY)
    master, terminal = os.openpty()
    tty.setraw(terminal)
    print(os.ttyname(terminal), flush=True)
    relay(master, slave, BITS_PER_BYTE / int(baud))


main(*sys.argv[1:])
