"""Holds templates against the schema that wb-mqtt-serial publishes. WB_SCHEMA is the path of that file."""

import json
import os
import re
import sys
import tempfile
from pathlib import Path

from house import HERE, KINDS, REFERENCE, export
from jsonschema import Draft7Validator

NO_SCHEMA = """Wiren Board: WB_SCHEMA must name that project's schema of templates, which is not part of this one. To get it:

  git clone --depth 1 https://github.com/wirenboard/wb-mqtt-serial ../wb-mqtt-serial
  WB_SCHEMA=../wb-mqtt-serial/wb-mqtt-serial-device-template.schema.json make check-exports"""


def read(path):
    """Those files have comments in them."""
    return json.loads(re.sub(r"(?m)^\s*//.*$", "", path.read_text("utf-8")))


def validator():
    """The driver adds the definitions of a second file, which lies beside the first."""
    path = Path(os.environ.get("WB_SCHEMA", ""))
    if not path.is_file():
        sys.exit(NO_SCHEMA)
    schema = read(path)
    schema["definitions"] |= read(path.with_name("wb-mqtt-serial-confed-common.schema.json"))["definitions"]
    return Draft7Validator(schema)


schema = validator()
cases = [(KINDS, "en"), (HERE / "devices.toml", "en"), (HERE / "../house-words/words.scn", "en")]
for project, language in cases + [(project, language) for language, project in REFERENCE.items()]:
    with tempfile.TemporaryDirectory() as folder:
        template = json.loads(export(project, Path(folder), "--to", "wirenboard", language=language))
    schema.validate(template)
    channels = template["device"]["channels"]
    for key in ("id", "name"):
        assert len({(channel[key], channel.get("condition")) for channel in channels}) == len(channels)
    channels[0]["type"] = "relay"
    assert not schema.is_valid(template), "the schema does not look at the channels"
    print(f"Wiren Board: {project.name} is valid, with {len(channels)} channels")
