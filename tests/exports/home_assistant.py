"""Starts a real Home Assistant from an export alone, and drives `scenarist emulate` with it.

Each case has a process of its own, as Home Assistant expects.
"""

import asyncio
import logging
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from homeassistant import bootstrap, config, const, core, loader
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry
from house import HERE, KINDS, REFERENCE, Modules, export

IS_RECENT = "--recent" in sys.argv
CONFIGURATION = """
homeassistant:
  unit_system: metric
  packages: !include_dir_named packages
"""
BOILER_ROOM = 'Котельная {{ 7 * 7 }} #1: "a"'


def stay_on_loopback(event, arguments):
    if event in ("socket.connect", "socket.bind", "socket.sendto") and isinstance(arguments[1], tuple):
        assert arguments[1][0] == "127.0.0.1", f"{event} {arguments[1]}"
    elif event == "socket.getaddrinfo":
        assert arguments[0] == "127.0.0.1", f"{event} {arguments[0]}"


class Complaints(logging.Handler):
    """All that Home Assistant has to say about the export."""

    def __init__(self):
        super().__init__(logging.WARNING)
        self.lines = []

    def emit(self, record):
        text = f"{record.name}: {record.getMessage()}"
        if record.levelno >= logging.ERROR or "modbus" in text or "template" in text:
            self.lines.append(text)


class Home:
    """What an owner does, by the names on the screen."""

    def __init__(self, hass):
        self.hass = hass

    def entity(self, domain, name):
        found = [it for it in self.hass.states.async_all(domain) if it.name == name]
        assert len(found) == 1, (name, [it.name for it in self.hass.states.async_all(domain)])
        return found[0]

    def number(self, name, unit):
        return name if IS_RECENT else f"{name}, {unit}"

    async def until(self, holds, describe):
        deadline = time.monotonic() + 40
        while not holds():
            assert time.monotonic() < deadline, describe()
            await asyncio.sleep(0.1)

    async def expect(self, domain, name, wanted):
        def holds():
            state = self.entity(domain, name).state
            return (
                state == wanted if isinstance(wanted, str) else state[-1].isdigit() and float(state) == wanted
            )

        await self.until(holds, lambda: f"{self.entity(domain, name)} is not {wanted}")
        return self.entity(domain, name).attributes

    async def call(self, domain, service, name, **data):
        data["entity_id"] = self.entity(domain, name).entity_id
        await self.hass.services.async_call(domain, service, data, blocking=True)

    async def expect_all_available(self):
        def missing():
            return [it for it in self.hass.states.async_all() if it.state in ("unavailable", "unknown")]

        await self.until(lambda: not missing(), missing)


def thermistor(reading):
    """The beta equation, for 10 kΩ behind the input circuit of a DRM88R."""
    volts = reading / 4095 * 3.3
    return 1 / (1 / 298.15 + math.log(22 * volts / (5 - volts) / 10) / 3950) - 273.15


async def reference_house(home, modules):
    floor = home.entity("sensor", "Heating: hall floor")
    assert abs(float(floor.state) - thermistor(modules.input(3, 1))) <= 0.5, floor
    assert (floor.attributes["unit_of_measurement"], floor.attributes["device_class"]) == (
        "°C",
        "temperature",
    )

    await home.call("light", "turn_on", "Lights: hall")
    assert modules.coil(2, 1) == 1
    await home.expect("light", "Lights: hall", "on")
    modules.set_coil(2, 1, False)
    await home.expect("light", "Lights: hall", "off")

    # Whichever of the three set points is in force, the heating follows.
    for degrees, state in ((35, "on"), (15.5, "off")):
        for period in ("day", "night", "weekend"):
            await home.call(
                "number", "set_value", home.number(f"Heating: hall {period}", "°C"), value=degrees
            )
        assert modules.holding(3, 2363) == degrees * 10
        await home.expect("number", home.number("Heating: hall day", "°C"), degrees)
        await home.expect("binary_sensor", "Heating: hall heating", state)
        assert modules.coil(3, 1) == (state == "on")

    if IS_RECENT:
        await home.call("light", "turn_on", "Living: chandelier", brightness_pct=40)
        assert (await home.expect("light", "Living: chandelier", "on"))["brightness"] == 102
    else:
        await home.call("number", "set_value", "Living: chandelier, %", value=40)
    assert modules.holding(4, 40) == 409

    assert not [
        it for it in home.hass.states.async_all("switch") if "south" in it.name or "boiler" in it.name
    ]


async def russian_house(home, modules):
    hall = entity_registry.async_get(home.hass).async_get_entity_id("light", "modbus", "scenarist_2_output1")
    await home.call("light", "turn_on", home.hass.states.get(hall).name)
    assert modules.coil(2, 1) == 1
    assert not home.hass.states.get(hall).name.isascii()


async def every_kind(home, modules):
    def named(name):
        return f"{BOILER_ROOM}: {name}"

    await home.expect("binary_sensor", named("window"), "off")
    await home.expect("binary_sensor", "Mains: key", "off")
    assert (await home.expect("sensor", named("water"), 0))["state_class"] == "total_increasing"
    await home.expect("sensor", named("pressure"), modules.input(7, 12) / 100)
    await home.expect("sensor", "Mains: night", 0)

    frost = home.number(named("frost"), "°C")
    await home.expect("number", frost, -5)
    await home.expect("binary_sensor", named("is cold"), "on")
    await home.call("number", "set_value", frost, value=-19.9)
    assert modules.holding(7, 2363) == -199
    await home.expect("binary_sensor", named("is cold"), "off")
    try:
        await home.call("number", "set_value", frost, value=6)
    except (ValueError, HomeAssistantError):
        assert modules.holding(7, 2363) == -199
    else:
        raise AssertionError("a value outside the range was taken")

    await home.call("number", "set_value", home.number(named("outdoor"), "°C"), value=-30)
    assert modules.input(7, 500) == -300
    await home.call("number", "set_value", home.number(named("run"), "s"), value=90)
    assert modules.holding(7, 2367) == 90
    await home.call("number", "set_value", home.number("=Lamps; +1: lowest", "%"), value=50)
    await home.expect("sensor", "=Lamps; +1: lowest", 50)

    assert "06:07" in (await home.expect("select", named("start"), "06:07"))["options"]
    await home.call("select", "select_option", named("start"), option="08:05")
    assert modules.holding(7, 2365) == 8 * 60 + 5
    await home.expect("sensor", named("wake"), "08:35")

    await home.call("select", "select_option", named("mode"), option="On")
    await home.expect("binary_sensor", named("rail"), "on")
    if IS_RECENT:
        await home.call("switch", "turn_on", named("away"))
    else:
        await home.call("select", "select_option", named("away"), option="on")
    assert modules.holding(7, 2369) == 1

    await home.call("light", "turn_on", named("свет"))
    await home.call("switch", "turn_on", named("gate"))
    await home.call("light", "turn_on", "=Lamps; +1: desk")
    assert (modules.coil(7, 1), modules.coil(7, 4), modules.coil(8, 1)) == (1, 1, 1)

    await follow_the_curve(home, named("пол"))
    await spare_another_program(home, modules, named("run"))


async def follow_the_curve(home, name):
    """A virtual module's inputs cannot be set from outside, so the readings are given to the raw entity."""
    raw = "sensor.scenarist_7_input1_raw"
    for reading in (*range(1250, 2950, 50), 4095, 0):
        # A poll may come between.
        while home.hass.states.get(raw).state != str(reading):
            home.hass.states.async_set(raw, str(reading))
            await asyncio.sleep(0.05)
        state = home.entity("sensor", name).state
        if reading in (0, 4095):
            assert state == "unavailable", (reading, state)
        else:
            assert abs(float(state) - thermistor(reading)) <= 0.5, (reading, state)


async def spare_another_program(home, modules, name):
    """The word before a parameter tells which one it is. Home Assistant has not seen it change yet."""
    modules.set_holding(7, 2366, 1)
    await home.call("number", "set_value", home.number(name, "s"), value=120)
    assert modules.holding(7, 2367) == 90
    await home.expect("number", home.number(name, "s"), "unavailable")


async def devices(home, modules):
    await home.call("number", "set_value", home.number("Valve: Set T2", "°C"), value=41.5)
    assert modules.holding(1, 35) == 415
    await home.call("switch", "turn_on", "Meter: Pump")
    assert modules.coil(2, 0) == 1


CASES = {
    "reference_house": (reference_house, REFERENCE["en"], "en"),
    "russian_house": (russian_house, REFERENCE["ru"], "ru"),
    "every_kind": (every_kind, KINDS, "en"),
    "devices": (devices, HERE / "devices.toml", "en"),
}


async def start(folder):
    """With only what the configuration names: no front end, discovery or analytics."""
    bootstrap.DEFAULT_INTEGRATIONS.clear()
    hass = core.HomeAssistant(str(folder))
    hass.config.skip_pip = True
    loader.async_setup(hass)
    assert await bootstrap.async_from_config_dict(await config.async_hass_config_yaml(hass), hass)
    await hass.async_start()
    await hass.async_block_till_done()
    return hass


async def run(case, project, language, folder):
    complaints, modules = Complaints(), Modules(project, folder)
    logging.getLogger().addHandler(complaints)
    try:
        arguments = ["--to", "home-assistant", "--tcp", modules.address, *sys.argv[2:]]
        package = export(project, folder, *arguments, language=language)
        (folder / "packages").mkdir()
        (folder / "packages/scenarist.yaml").write_text(package, "utf-8")
        (folder / "configuration.yaml").write_text(CONFIGURATION)
        hass = await start(folder)
        try:
            assert len(entity_registry.async_get(hass).entities) == package.count("unique_id:")
            await Home(hass).expect_all_available()
            await case(Home(hass), modules)
            assert not complaints.lines
        finally:
            print(*complaints.lines, sep="\n", end="")
            await hass.async_stop(force=True)
        print(f"Home Assistant {const.__version__}:", *sys.argv[1:], "passed")
    finally:
        modules.stop()


if len(sys.argv) == 1:
    flags = [[], ["--recent"]] if const.MAJOR_VERSION >= 2026 else [[]]
    runs = [
        subprocess.run([sys.executable, __file__, name, *it], check=False) for it in flags for name in CASES
    ]
    sys.exit(any(done.returncode for done in runs))
sys.addaudithook(stay_on_loopback)
with tempfile.TemporaryDirectory() as temporary:
    asyncio.run(run(*CASES[sys.argv[1]], Path(temporary)))
