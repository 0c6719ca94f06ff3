"""Reads holding registers over Modbus TCP with pymodbus, 120 a request, and prints the seconds and the words as JSON.

Its arguments are HOST:PORT, the unit, the first register and the count.
"""

import json
import sys
import time

from pymodbus.client import ModbusTcpClient

host, port = sys.argv[1].split(":")
unit, first, count = map(int, sys.argv[2:])
with ModbusTcpClient(host, port=int(port)) as client:
    start, words = time.perf_counter(), []
    for done in range(0, count, 120):
        words += client.read_holding_registers(
            first + done, count=min(120, count - done), device_id=unit
        ).registers
    print(json.dumps({"seconds": time.perf_counter() - start, "words": words}))
