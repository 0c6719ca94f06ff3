## Formats

export-home-assistant = Home Assistant
    .hint = Save it as packages/scenarist.yaml, add “packages: !include_dir_named packages” under “homeassistant:” in configuration.yaml, and restart Home Assistant.
export-wirenboard = Wiren Board
    .hint = Put it in /etc/wb-mqtt-serial.conf.d/templates on the controller. In the serial devices' settings, add it once for each module, and give that module's address.
export-csv = Register map (CSV)
    .hint = For any other Modbus system. Addresses count from 0, as they are sent, and a value is its register times the scale.
export-heading = { $title }, exported by Scenarist.

## The dialog

export-title = Export to another system…
export-dialog = Export to another system
export-for = System
export-what = What to export
export-whole-project = The whole project
export-place = Where it finds the bus
export-place-of-project = Where the project has each module
export-port = Its serial port
export-needs-port = Give the serial port, as the other system calls it.
export-is-recent = Home Assistant 2026 or later: dimmers become lights with a brightness, and on-or-off parameters become switches
export-preview = The exported file
export-download = Download
export-warnings = Before you use it

## Errors

export-has-errors = The program of { $module } has errors, so nothing is exported.
    .hint = Correct them first. Until then its addresses are not known.
export-not-pinned = The parameters of { $module } are not pinned, so an edit could move them.
    .hint = Pin them, and export again.
export-is-empty = There is nothing to export.
    .hint = Name the inputs and outputs in the program, or note what is wired to them.
export-same-unit = { $first } and { $second } would both be at unit { $unit } of one line.
    .hint = Give each module an address of its own.
export-mixed-line = { $first } and { $second } have different baud rates or formats, and one serial port can have only one.
    .hint = Give all modules of a line the same port settings.
export-not-modbus = Another system cannot speak Modbus to { $endpoint }.
    .hint = Use Modbus TCP, RTU over TCP or a serial port.
listed-device = { $name }, at unit { $unit } as the table says
several-devices-in-list = The table holds several modules: { $names }.
    .hint = Open it in the page, which adds them all, or pick one with --module on the command line.

## Warnings

export-shares-line = { $master } is in master mode, and the other system would be a second master on its RS-485 line. Their requests would collide, and commands could be lost.
    .hint = Let only one of them ask on that line: move what { $master } does in other modules into the other system, or export only { $master }, over its own Ethernet port.
export-no-address = { $module } has no address, so it is exported as unit { $unit }.
    .hint = If it answers at another, give its address and export again.
export-no-place = No serial port is given, so the export uses { $port }.
    .hint = Say where Home Assistant finds the bus: at a serial port, or at an address on the network.
export-left-out = { $module } is left out, because it does not speak standard Modbus.
export-read-only = These are read-only, because the program sets them on every pass: { $names }.
    .hint = To take an output over from outside, put it behind the Auto, On or Off block (auto_on_off), and make its mode a parameter.
export-motors = These are read-only, because switching them from outside could drive a motor both ways at once: { $names }.
    .hint = Have the program move it when a parameter or a pinned variable changes.
export-may-be-undone = { $module } works out which relay to write as it runs, so it may undo what the other system switches.
export-raw-sensors = These sensors are exported as raw readings, because no single scale follows their curves: { $names }.
    .hint = To get the value in its unit, copy it to a pinned variable in the program: var floor_now = 0°C at IR500; floor_now = floor. Copy floor.ok too, to see a broken wire.
export-unchecked-wires = A faulty wire of these sensors may look like a real value: { $names }.
    .hint = To see a fault, copy the sensor's .ok to a pinned variable in the program.
export-may-move = An edit of the program can move these to other registers: { $names }.
    .hint = Export again after an edit. A variable stays in its place if you pin it, as in var total = 0l at IR500.
export-upload-first = Upload the programs before the other system starts.
    .hint = A parameter lies among the program's own words, so writing it to a module with another program could change an instruction.
export-wears-flash = Each change of a parameter is saved in flash, which lasts about 10,000 saves.
    .hint = Do not have an automation change one more than a few times a day. Some models save only when the minute rolls over, and a power cut before that loses the change.
export-saves-at-once = { $module } saves each change at once, and a power cut during that may erase it.
    .hint = Keep a backup of it.

## The register map

# The importer knows these columns by how their titles start.
export-column = { $column ->
        [register] Register
        [address] Address
        [type] Type
        [name] Name
        [scale] Scale
        [unit] Unit
        [range] Range
        [lowest] Lowest
        [highest] Highest
        [access] Access
        [module] Module
        [slave] Slave
        [room] Room
        [kind] What it is
       *[note] Note
    }
export-kind = { $kind ->
        [light] Light
        [relay] Relay
        [dimmer] Dimmer
        [button] Button
        [contact] Contact
        [sensor] Sensor
        [meter] Meter
        [parameter] Parameter
        [variable] Variable
       *[register] Register
    }
export-mode = { $mode ->
        [1] On
        [2] Off
       *[0] Auto
    }
export-raw-reading = { $name }, raw reading
export-after-midnight = { $name }, minutes after midnight
export-note-inverted = 0 while closed.
export-note-contact = 1 while closed.
export-note-flag = 0 is off, 1 is on.
export-note-time-of-day = Minutes after midnight.
export-note-meter = Counted since power-on. Starts again after 32767.
export-note-driven = The program sets it on every pass. See the Auto, On or Off block.
export-note-by-mode = Change the mode of its Auto, On or Off block instead.
export-note-motor = Only the program may switch a motor's directions.
export-note-flash = Kept in flash: write only a change.
export-note-may-move = An edit may move it.
export-note-curve = A raw reading x. In steps of { $step }, the value is { $formula }.
export-note-wires = The wire is faulty if { $register } is outside { $low } … { $high }.
