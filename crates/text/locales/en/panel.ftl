panel-view = What the panel shows
panel-house = House
panel-module = Module
panel-stepping = Steps and timeline
panel-outputs = Lights and loads
panel-blinds = Blinds
panel-contacts = Switches and contacts
panel-meters = Meters
panel-other-terminals = Other terminals ({ $count })
panel-names-note = The names and units are those of the open program.
panel-state = { $name }: { $state }
panel-closed = closed
panel-open = open
panel-pressed = pressed
panel-released = not pressed
panel-unknown = not known
panel-hold = It stays down for as long as you hold it
panel-press = { $press ->
        [long] Long
        [double] Double
        [pulse] Pulse
       *[short] Short
    }
panel-press-name = { $name }: { $press ->
        [long] long press
        [double] double press
        [pulse] one pulse
       *[short] short press
    }
panel-slider = { $name }: slider
panel-blind = Blind
panel-blind-unknown = position not known
panel-blind-motion = { $motion ->
        [up] going up
        [down] going down
        [both] both relays are on
        [unknown] direction not known
       *[still] stopped
    }
panel-blind-estimated = The position is estimated from the travel time.
panel-blind-needs-run = The position is estimated from the travel time, once the blind has run from end to end.
panel-blind-no-travel = The program works out the travel time, so the position cannot be estimated.
panel-parameters-of = { $target ->
        [real] in the real module
        [virtual] in the virtual module
       *[simulator] in the simulator only
    }
panel-parameters-note = { $target ->
        [real] Enter writes the value to the real module, which keeps it.
        [virtual] Enter writes the value to the virtual module.
       *[simulator] To change them in a module, connect it and choose it above the panel.
    }
panel-parameter-set = Set { $name }
panel-parameter-writing = Checking the module and writing…
panel-parameter-written = “{ $name }” is now { $value } { panel-parameters-of }.
panel-parameter-absent = The module does not have this parameter. Upload your program first.
panel-other-program = Not changed: the module runs another program, or another version of this one.
    .hint = Upload your program first.
panel-program-stopped = Not changed: the module's program is not running.
    .hint = Upload your program to start it.
