"""pymodbus on either side of a valve.

With a terminal's path it drives the valve there, and prints what it saw as JSON. With none it is a slave that holds
the valve's map, and talks to its test as `slave.py` does.
"""

import asyncio
import json
import sys
import time

from pymodbus.client import ModbusSerialClient
from pymodbus.constants import ExcCodes
from pymodbus.server import ModbusSerialServer
from pymodbus.simulator import DataType, SimData, SimDevice
from slave import NullModem

# The manual's table, with a stuck valve that is flushing.
MAP = {
    0x00: [1, 3, 0, 0, 24, 5, 48, 100, 1, 25, 1, 37, 100, 325, 281, 44, 0],
    0x20: [2, 100, 50, 250, 0, 100, 20, 100, 100, 0, 10, 0, 7, 0, 600, 15, 0, 0, 1, 0x50, 1, 0, 0],
    0x40: [0x0203],
}


def drive(path):
    with ModbusSerialClient(path, baudrate=19200, timeout=3) as client:
        client.write_register(0x20, 1)
        client.write_register(0x21, 90)
        deadline = time.monotonic() + 15
        while client.read_holding_registers(0x0B).registers != [90] and time.monotonic() < deadline:
            time.sleep(0.1)
        refused = [
            client.read_input_registers(0x0D),
            client.write_registers(0x21, [5, 50]),
            client.read_holding_registers(0x10, count=2),
            client.write_register(0x21, 101),
        ]
        moved = client.write_register(0x00, 40)
        return {
            "exceptions": [reply.exception_code for reply in refused],
            "acknowledgedBy": moved.dev_id,
            "positions": client.read_holding_registers(0x0B, count=2, device_id=40).registers,
        }


async def serve():
    loop, writes = asyncio.get_running_loop(), []

    async def access(function, _start, address, _count, _registers, values):
        if values:
            writes.append([address, *values])
        return None if function in (3, 6) else ExcCodes.ILLEGAL_FUNCTION

    runs = [SimData(first, values=values, datatype=DataType.REGISTERS) for first, values in MAP.items()]
    cable = NullModem(loop)
    server = ModbusSerialServer(SimDevice(1, simdata=runs, action=access), port=cable.server_path)
    await server.serve_forever(background=True)
    print(cable.replug(), flush=True)
    while await loop.run_in_executor(None, sys.stdin.readline):
        print(json.dumps({"writes": writes}), flush=True)


if len(sys.argv) > 1:
    print(json.dumps(drive(sys.argv[1])))
else:
    asyncio.run(serve())
