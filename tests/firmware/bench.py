"""bench.py MODEL: a stock firmware on a pseudo-terminal, with its terminals worked through standard input.

The first line printed is the pseudo-terminal. Each line read is a JSON list: the name of a method of Bench,
and its arguments. Each is answered with one line of JSON.
"""

import contextlib
import json
import os
import pty
import select
import sys
import time
import tty
from datetime import datetime

from firmware import ModbusError
from terminals import Module

LONGEST_CATCH_UP_MS = 20
# The chip's own unique id.
SERIAL_NUMBER = 0x1FFFF7E8


def crc(data):
    value = 0xFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ 0xA001 if value & 1 else value >> 1
    return value.to_bytes(2, "little")


class AddressedModule(Module):
    """The emulator has no serial port, so the unit that the firmware takes at each start is noted here."""

    restarts = 0

    def restart(self):
        super().restart()
        self.restarts += 1
        self.unit = self.get("HR0")


class Bench:
    def __init__(self, model_id):
        self.module = AddressedModule(model_id)
        self.module.set_clock(datetime(2020, 1, 1))
        self.clock = None
        self.received = b""

    def live(self, is_live):
        """While it is live, the module runs in real time. Otherwise it runs only when told to."""
        self.clock = time.monotonic() if is_live else None
        return self.module.unit

    def branch(self):
        """Go on in a copy of this process. Its `drop_branch` is answered from here, with the module as it is now."""
        if child := os.fork():
            os.waitpid(child, 0)

    def drop_branch(self):
        os._exit(0)

    def run(self, ms, turns_per_ms=None):
        self.module.run(ms, turns_per_ms)

    def run_fast(self, ms):
        """Slots and timers only: no input is sampled, and nothing is saved."""
        self.module.ms += ms
        self.module.run_fast(ms, self.module.board.turns_per_ms)

    def step(self, turns):
        self.module.step(turns)

    def linger(self, ms):
        """Time passes between two slots."""
        self.module.linger(ms)

    def level(self, terminal, adc):
        self.module.analog(terminal, adc)

    def get(self, *names):
        return [self.module.get(name) for name in names]

    def set(self, name, value):
        self.module.set(name, value)

    def try_to_set(self, number, value):
        with contextlib.suppress(ModbusError):
            self.module.write(number, value)

    def change(self, number):
        """Give a holding register another value than it has, if it takes one nearby."""
        old = self.module.get(f"HR{number}")
        for new in (old + 1, old - 1):
            self.try_to_set(number, new)
            if self.module.get(f"HR{number}") != old:
                return

    def set_clock(self, moment):
        self.module.set_clock(datetime.fromisoformat(moment))

    def cut_power(self, has_battery):
        self.module.power_cycle(has_battery)

    def pin(self, output):
        return self.module.pin(output)

    def edges(self):
        """The millisecond, and each change of a relay's pin since this was last asked."""
        edges, self.module.edges = self.module.edges, []
        return self.module.ms, edges

    def frame(self, digits):
        """For a master that keeps its own time: a whole frame and its reply, in hex."""
        return self.hear(bytes.fromhex(digits)).hex()

    def restarts(self):
        return self.module.restarts

    def program(self):
        return [self.module.read(3, 100 + 20 * slot, 13) for slot in range(self.module.model.slots)]

    def serial(self, number):
        self.module.cpu.mem_write(SERIAL_NUMBER, number.to_bytes(12, "little"))

    def hear(self, data):
        """The reply, once the bytes make a whole frame. A master sends one at a time."""
        frame = self.received = self.received + data
        if len(frame) < 4 or crc(frame[:-2]) != frame[-2:]:
            return b""
        self.received = b""
        unit = self.module.unit
        pdu = self.module.request(frame[1:-2]) if frame[0] == unit else None
        self.module.step()
        reply = bytes([unit]) + (pdu or b"")
        return reply + crc(reply) if pdu else b""

    def catch_up(self):
        """A slow computer runs fewer slots, and not a slow clock."""
        due = int((time.monotonic() - self.clock) * 1000)
        ms = min(due, LONGEST_CATCH_UP_MS)
        self.module.run(ms, None if due == ms else 1)
        self.clock += ms / 1000


def serve(bench, port):
    commands = b""
    while True:
        ready = select.select([port, sys.stdin], [], [], 0.001 if bench.clock else None)[0]
        if port in ready:
            os.write(port, bench.hear(os.read(port, 4096)))
        if sys.stdin in ready:
            more = os.read(sys.stdin.fileno(), 4096)
            if not more:
                return
            *lines, commands = (commands + more).split(b"\n")
            for name, *arguments in map(json.loads, lines):
                print(json.dumps(getattr(bench, name)(*arguments)), flush=True)
        if bench.clock:
            bench.catch_up()


def main():
    bench = Bench(sys.argv[1])
    # The client's side stays open here, so that clients can come and go.
    port, client_side = pty.openpty()
    tty.setraw(client_side)
    print(os.ttyname(client_side), flush=True)
    serve(bench, port)


if __name__ == "__main__":
    main()
