"""A pymodbus slave on a pseudo-terminal, or with `tcp` on a loopback port, standing in for a module.

Its argument is JSON: `holding` and `inputs` map first addresses to values, and every other
register reads -1. It prints where it is, and then its state as JSON for each line that
it is sent, except that the line `replug` gets a new terminal. A line such as `["inputs", 1, [500]]`
first changes those registers. It saves and restarts as the firmware was seen to, and runs no program.
"""

import asyncio
import json
import os
import sys
import time
import tty

from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

SAVE, RESTART, UNSAVED = 92, 5678, 9018
COUNT, SCALED_COUNT, COUNT_OFFSET = 100, 300, 2760
REGISTERS = 10_000
VARIABLES = slice(3000, 4000)


def bank(runs):
    values = [0xFFFF] * REGISTERS
    for first, run in runs.items():
        values[int(first) : int(first) + len(run)] = [value & 0xFFFF for value in run]
    return values


class Module:
    def __init__(self, config):
        self.config = config
        self.holding = bank(config["holding"])
        self.inputs = bank(config["inputs"])
        self.flash = list(self.holding)
        self.coils_are_set = False
        self.writes = []
        self.write_times = []
        self.restarting = False

    async def access(self, function, _start, address, count, registers, values):
        await asyncio.sleep(self.config.get("delay", 0))
        if function in (3, 4):
            source = self.holding if function == 3 else self.inputs
            registers[address : address + count] = source[address : address + count]
        elif values and function in (6, 16):
            self.write(address, values)
        elif function == 1:
            registers[:] = [bits if self.coils_are_set else 0 for bits in registers]
        self.coils_are_set |= function == 5

    def write(self, address, values):
        self.writes.append([address, values[0]])
        self.write_times.append(time.monotonic())
        saves_on_command = self.config.get("savesOnCommand", True)
        if address == RESTART:
            self.holding, self.restarting = list(self.flash), True
            self.holding[VARIABLES] = [0] * len(self.holding[VARIABLES])
            self.inputs[UNSAVED], self.coils_are_set = 0, False
        elif address == SAVE and saves_on_command:
            self.holding[SAVE] += 1
            self.flash = list(self.holding)
        else:
            self.holding[address : address + len(values)] = values
            self.inputs[UNSAVED] = int(saves_on_command)
            if address == COUNT_OFFSET:
                self.inputs[SCALED_COUNT] = self.inputs[COUNT] + values[0]
            if not saves_on_command:
                self.flash = list(self.holding)

    def packet(self, sending, data):
        if sending and self.restarting:
            self.restarting = False
            return b""
        return data

    def device(self):
        bits = [[SimData(0, values=[False] * 32, datatype=DataType.BITS)] for _ in range(2)]
        words = [[SimData(0, count=REGISTERS, values=0, datatype=DataType.REGISTERS)] for _ in range(2)]
        return SimDevice(self.config.get("unit", 1), simdata=(*bits, *words), action=self.access)


class NullModem:
    """The server's terminal, joined back to back with one that can be unplugged."""

    def __init__(self, loop):
        self.loop = loop
        self.near, self.server_path = self.terminal(lambda: self.far)
        self.far = None

    def terminal(self, other):
        own, terminal = os.openpty()
        tty.setraw(terminal)
        self.loop.add_reader(own, lambda: os.write(other(), os.read(own, 1024)))
        return own, os.ttyname(terminal)

    def replug(self):
        old = self.far
        self.far, path = self.terminal(lambda: self.near)
        if old:
            self.loop.remove_reader(old)
            os.close(old)
        return path


async def main():
    loop = asyncio.get_running_loop()
    module = Module(json.loads(sys.argv[1]))
    cable = NullModem(loop)
    options = {"ignore_missing_devices": True, "trace_packet": module.packet}
    if is_tcp := module.config.get("tcp"):
        server = ModbusTcpServer(module.device(), address=("127.0.0.1", 0), **options)
    else:
        server = ModbusSerialServer(module.device(), port=cable.server_path, **options)
    await server.serve_forever(background=True)
    print(
        f"127.0.0.1:{server.transport.sockets[0].getsockname()[1]}" if is_tcp else cable.replug(), flush=True
    )
    while line := await loop.run_in_executor(None, sys.stdin.readline):
        if line.startswith("["):
            space, first, values = json.loads(line)
            getattr(module, space)[first : first + len(values)] = values
        state = {"holding": module.holding, "flash": module.flash, "writes": module.writes}
        state["writeTimes"] = module.write_times
        print(cable.replug() if line == "replug\n" else json.dumps(state), flush=True)


if __name__ == "__main__":
    asyncio.run(main())
