## The whole house on the panel

house-view = How much of the house the panel shows
house-by-room = By room
house-by-module = By module
house-open-module = This module
house-plan = The house at a glance
house-tile = { $count ->
        [0] nothing is on
        [one] one output is on
       *[other] { $count } outputs are on
    }
house-sensor-wired = worked out by the simulator
house-show-all = Show the whole house
house-no-room = In no room:
house-no-rooms = Nothing is in a room yet, so everything is under its module.
house-open = Open the program of { $name }
house-unit = unit { $unit }
house-line = { $name }, line { $line }
house-bus = Bus
house-power = Power
house-bus-of = { $name }: on the bus
house-power-of = { $name }: power
house-cut-off = { $how ->
        [power] no power
       *[bus] unplugged
    }
house-cut-off-banner = { $how ->
        [power] { $name } has no power. Its outputs are off, and it does not answer.
       *[bus] { $name } is unplugged from the bus. It runs on alone.
    }
house-bring-back = { $how ->
        [power] Switch it on
       *[bus] Plug it in
    }
house-left-out = { $name } has errors, so it is left out, and silent on the bus.
house-replaces-peer = { $name } is at unit { $unit }, so the “peer” line for that unit is not used here.
house-open-it = Open it
house-runs-alone = For a test of its own, this module runs without the others.
house-rejoin = Run the whole house
house-why-power = { $name } last changed { $when ->
        [now] at this moment
       *[long-ago] before the history begins
    }, because its module lost power.
house-open-left-out = This module is not simulated until its errors are mended.
house-never-unwatched = { $why ->
        [errors] The project’s tests have errors, so its “never” lines are not watched.
       *[left-out] “never” lines that name a module which is left out are not watched.
    }
house-never-line = line { $line } of the project’s tests
house-why-bus = { $name } last changed { $when ->
        [now] at this moment
       *[long-ago] before the history begins
    }, because { $writer } wrote it over the bus.
house-why-written = That line uses { $name }, which { $writer } writes over the bus:
house-record-title = What does this test show?
    .hint = It is added to the project’s tests, and expects every module’s outputs to do what they have just done.
house-recorded = The test is now the last of the project’s tests, under “All modules”.
house-trace-title = Value to plot
    .hint = A name from the program, a register such as IR11, or another module’s, such as Lights.hall.
house-no-such-module = No module called { $name } is being simulated.

## Rooms

rooms-arrange = Arrange rooms…
rooms-title = Which room is each in?
rooms-hint = Type a room or choose one. A blind goes with its outputs, and so does a parameter that is used in one room only.
rooms-of = { $module }, { $name }: room
rooms-nothing = No program names an input or an output yet.
rooms-save = Save
