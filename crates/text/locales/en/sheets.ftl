## A dashboard in one step

fill-dashboard = Make from the programs
fill-dashboard-again = Add what is missing
fill-dashboard-choose = These have no tile yet. The tiles that you have stay as they are.
fill-dashboard-add = Add
fill-dashboard-done = Tiles added: { $count }.
fill-dashboard-undo = Take them off
fill-dashboard-complete = Everything that the programs declare already has a tile.
fill-dashboard-nothing = The programs declare no outputs, contacts, sensors, meters or parameters.
    .hint = Say what is wired on a module’s Functions tab, or add tiles one by one.
fill-dashboard-skipped = “{ $name }” has errors in its program, so it got no tiles.

## The sheets

sheet-for = { $reader ->
        [owner] For the owner
       *[installer] For the installer
    }
sheet-heading = { $part ->
        [owner] How the house works
        [wiring] Wiring
        [settings] Settings
        [map] Register map
        [program] Program
        [buttons] Buttons
        [automatic] What happens by itself
        [adjustable] What you can adjust
        [power-cut] After a power cut
        [cautions] What this sheet leaves out
       *[elsewhere] The whole house
    }
sheet-column = { $column ->
        [role] On the bus
        [kind] Takes
        [details] Details
        [room] Room
        [setting] Setting
        [register] Register
        [value] Value
        [origin] From
        [range] Range
       *[initial] Starts as
    }
sheet-role = { $role ->
        [master] Master
       *[slave] Answers only
    }
sheet-master-note = “{ $name }” is the master of its RS-485 line. No other master may share that line.
sheet-has-errors = The program has errors, so the sheet has no settings or register map for it.
sheet-not-pinned = Some parameters are not pinned, so an edit of the program may move their registers.
sheet-pin = Pin the parameters
sheet-origin = { $origin ->
        [program] Program
       *[backup] Backup
    }
sheet-settings-note = An upload writes these. Settings from the backup are listed only where they differ from the factory’s.
sheet-detail = { $label }: { $value }
sheet-range = { $kind ->
        [switch] on or off
       *[other] { $low } to { $high }
    }
sheet-owner-is-empty = The programs do nothing yet that this sheet could tell.
sheet-owner-presses = A long press means holding the button down. A double press is two quick presses.
sheet-owner-adjusting = A name in brackets is a setting that you can change on the dashboard. This sheet gives the starting values, which may have been changed since.
sheet-owner-basis = This sheet is worked out from the project’s programs, and holds once they are in the modules.
sheet-in-module = Module “{ $name }”: { $text }
sheet-owner-has-errors = Its program has errors, so this sheet says nothing about it.
sheet-cut = { $what ->
        [kept] Lamps and appliances come back as they were, except as this sheet says. If the system’s battery is flat, they come back off.
        [not-kept] Lamps and appliances that were on may come back off.
        [values] Your settings are kept.
        [values-late] Your settings are kept, but a change made in the last minute before the cut may be lost.
        [wiped] A cut just as you change a setting can erase the program. The installer then has to put it back.
        [clock-lost] At least one of the system’s clocks loses the time, so things may happen at the wrong hour until it is set again. A backup power supply prevents that.
       *[clock-stale] The clock or the date may be wrong. If things then happen at the wrong time, have it set.
    }

## What a program does, for the owner

manual-press = { $press ->
        [short] Short press
        [long] Long press
        [double] Double press
        [released] Letting go
       *[pressed] Press
    }
manual-held-for = Holding for { $time }
manual-press-does = { $condition ->
        [none] { $steps }.
       *[other] If { $condition }: { $steps }.
    }
manual-deed = { $condition ->
        [none] { $when }, the system { $steps }.
       *[other] { $when }, if { $condition }, the system { $steps }.
    }
manual-step = { $does ->
        [on] switches on { $names }
        [off] switches off { $names }
        [toggle] switches { $names } on or off
        [follow] switches { $names } on if { $value }, and otherwise off
        [pulse] switches on { $names } for { $value }
        [warn] then blinks it, and leaves it on for { $value } more
        [more] raises { $names } by { $value }
        [less] lowers { $names } by { $value }
        [dim] makes { $names } brighter or dimmer in turn while you hold it, down to { $value }
        [brighten] brightens { $names } while you hold it
        [darken] dims { $names } while you hold it, down to { $value }
        [raise] { $number ->
            [several] raises the blinds { $names }
           *[single] raises the blind { $names }
        }
        [lower] { $number ->
            [several] lowers the blinds { $names }
           *[single] lowers the blind { $names }
        }
        [raise-or-stop] raises the blind { $names }, or stops it if it is on its way up
        [lower-or-stop] lowers the blind { $names }, or stops it if it is on its way down
        [next-move] takes the blind { $names } to its next step: down, stop, up, stop
        [reset] opens { $names } again after a leak, once the sensor is dry
        [wait] waits { $value }
       *[set] sets { $names } to { $value }
    }
manual-setting = { $value } (“{ $name }”)
manual-function = { $block ->
        [heating_zone] The temperature is kept at { $day }{ $night ->
            [none] {""}
           *[other] , and at { $night } from { $night_from } to { $night_to }
        }. { $weekend ->
            [none] {""}
           *[other] At weekends it is { $weekend }{ $night ->
                [none] {""}
               *[other] , except in those hours
            }.
        } The heater { $heater } goes by the sensor { $sensor }. { function-allowed }
        [pi_valve] The temperature is kept at { $target }. The valve { $valve } goes by the sensor { $sensor }. { function-allowed }
        [leak_shutoff] The valve { function-sentence }
       *[other] { function-sentence }
    }
manual-function-more = { $block ->
        [motion_light] { $day_level ->
            [none] {""}
           *[other] Its brightness is { $day_level }.
        } { $night_level ->
            [none] {""}
           *[other] From { $night_from } to { $night_until } it comes on at { $night_level }.
        }
        [heating_zone] { $safe_state ->
            [none] With a broken sensor it does not heat.
           *[other] With a broken sensor it may go on heating.
        }
        [auto_on_off] { $auto_level ->
            [none] {""}
           *[other] In mode 0 its brightness is { $auto_level }.
        }
        [pump_pair] { $first_fault ->
            [none] {""}
           *[other] { $first } does not run while { $first_fault }.
        } { $second_fault ->
            [none] {""}
           *[other] { $second } does not run while { $second_fault }.
        }
       *[other] {""}
    }
manual-overruled = Automatic control may undo this at once for { $names }.
manual-contested = Something else works it too, and one may override the other.
manual-untold = Part of its program cannot be put in plain words, so it may do more than this sheet says{ $names ->
        [none] {""}
       *[other] , with { $names }
    }. Ask the installer.
manual-may-stop = Its program may stop or change itself, and this sheet then no longer holds.
manual-senses = { $what ->
        [wet] { $name } senses water
       *[motion] { $name } senses movement
    }
manual-cut-function = { $block ->
        [leak_shutoff] Water that was shut off for a leak stays off. A leak in the last minute before the cut may be forgotten: the water then comes back on if the sensor is dry.
        [meter_total] A meter’s total for today starts again from zero.
        [wall_switches] A wall switch that was flipped during the cut does not switch its lamp.
        [watering_sequence] Watering stops, and waits for its next start.
       *[blind] Blinds stop, and stay where they are.
    }
manual-cut-off = Switched off when the power returns: { $names }.
manual-cut-forgets = Forgotten, and back at the starting value: { $names }.
manual-cut-misses = Timed actions that the cut interrupted, or that were due during it, are skipped.
manual-cut-acts = Automatic control starts again by itself, and may switch things on or off at once.
