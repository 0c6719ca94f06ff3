"""A project's export, and its virtual modules as a second Modbus client sees them."""

import os
import shutil
import socket
import struct
import subprocess
from pathlib import Path

HERE = Path(__file__).parent
KINDS = HERE / "kinds.toml"
REFERENCE = {language: HERE / f"../../public/examples/house/{language}.toml" for language in ("en", "ru")}
SCENARIST = Path(os.environ["CARGO_TARGET_DIR"]) / "debug" / "scenarist"


def environment(folder, language="en"):
    return {**os.environ, "LC_ALL": f"{language}.UTF-8", "SCENARIST_DATA": str(folder / "data")}


def export(project, folder, *arguments, language="en"):
    """It works on a copy, since an export may write pins into its file."""
    copy = shutil.copy(project, folder)
    command = [SCENARIST, "export", copy, *arguments]
    done = subprocess.run(
        command, capture_output=True, text=True, env=environment(folder, language), check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


class Modules:
    def __init__(self, project, folder):
        command = [SCENARIST, "emulate", project, "--tcp", "127.0.0.1:0"]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment(folder))
        self.address = self.process.stdout.readline().strip()

    def stop(self):
        self.process.terminate()
        self.process.communicate()

    def ask(self, unit, function, address, word):
        host, port = self.address.split(":")
        with socket.create_connection((host, int(port)), timeout=10) as line, line.makefile("rb") as replies:
            line.sendall(struct.pack(">HHHBBHH", 1, 0, 6, unit, function, address, word & 0xFFFF))
            *_, length = struct.unpack(">HHH", replies.read(6))
            reply = replies.read(length)
        assert reply[1] == function, reply
        return reply[3:]

    def coil(self, unit, address):
        return self.ask(unit, 1, address, 1)[0] & 1

    def holding(self, unit, address):
        return struct.unpack(">h", self.ask(unit, 3, address, 1))[0]

    def input(self, unit, address):
        return struct.unpack(">h", self.ask(unit, 4, address, 1))[0]

    def set_coil(self, unit, address, is_on):
        self.ask(unit, 5, address, 0xFF00 * is_on)

    def set_holding(self, unit, address, word):
        self.ask(unit, 6, address, word)
