"""Reads 114 slots with pymodbus at 9600 8N2, six a frame, and prints the seconds and the words as JSON."""

import json
import sys
import time

from pymodbus.client import ModbusSerialClient

start, words = time.perf_counter(), []
with ModbusSerialClient(sys.argv[1], baudrate=9600, stopbits=2, timeout=2) as client:
    for address in range(100, 2380, 120):
        words += client.read_holding_registers(address, count=120).registers
    print(json.dumps({"seconds": time.perf_counter() - start, "words": words}))
