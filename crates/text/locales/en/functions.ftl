functions = Functions
functions-have-errors = The code has a line that cannot be read, so its cards cannot be shown. Mend it in the Code tab, or undo the last change.
functions-none = This module does nothing yet. A function is a ready-made job, such as a light or a heated floor. A rule is one of your own: when this happens, do that.
functions-add = Add a function
functions-add-rule = Add a rule
functions-search = Search the functions
functions-none-found = No function matches. A rule may do the job.

## Wiring

wiring-title = Wiring
wiring-none = Nothing is wired yet. Say what is on each terminal, or add a function and choose its terminals there.
wiring-show-free = Show the free terminals ({ $count })
wiring-hide-free = Hide the free terminals
wiring-terminal = { $side ->
        [output] Output
       *[input] Input
    } { $number }
wiring-kind-of = { $terminal }: what is connected
wiring-name-of = { $terminal }: name
wiring-place-of = { $terminal }: move to another terminal
wiring-figures = Details
wiring-nothing = Nothing
wiring-in-code = Used by the code
wiring-simulated = In the simulator
wiring-kind = { $kind ->
        [contact] Switch or contact
        [button] Push button
        [ntc] Thermistor
        [sensor] Voltage sensor
        [pulses] Pulse meter
        [channel] Dimmer
       *[relay] Relay
    }
wiring-detail = { $detail ->
        [long] A long press lasts
        [double] A double press comes within
        [r25] Resistance at 25 °C, ohms
        [beta] B value
        [trim] Correction
        [range] Accurate between
        [from] Two voltages
        [to] What they mean
       *[each] One pulse is worth
    }
new-terminal-name = { $kind ->
        [contact] { $role ->
            [motion] Motion
            [wet] Leak
            [demand] Thermostat
            [light] Light switch
            [switch_1] Switch
            [switch_2] Switch
            [switch_3] Switch
           *[other] Contact
        }
        [button] { $role ->
            [up_button] Up button
            [down_button] Down button
            [reset] Reset button
           *[other] Wall button
        }
        [ntc] Temperature
        [sensor] { $role ->
            [humidity] Humidity
            [light] Daylight
           *[other] Reading
        }
        [pulses] Meter
        [total] { $role ->
            [yesterday] Used yesterday
           *[other] Used today
        }
       *[output] { $role ->
            [fan] Fan
            [heater] Heater
            [boiler] Boiler
            [pump] Pump
            [valve] Valve
            [alarm] Alarm
            [up] Blind up
            [down] Blind down
            [watering] Zone
            [lamp] Light
            [dim] Light
           *[other] Load
        }
    }
new-parameter-name = { $role ->
        [day] set point
        [target] set point
        [night] night set point
        [weekend] weekend set point
        [delay] delay
        [wait] time
        [stays-open] delay
        [stays-closed] delay
        [stays-on] delay
        [rises] threshold
        [falls] threshold
        [above] threshold
        [below] threshold
        [dim] level
        [run_on] run-on
        [mode] mode
        [start] start
        [at] start
       *[other] { $kind ->
            [switch] allowed
           *[value] value
        }
    }

## The owner's values, and the house's place

owner-values = Values that the owner changes
owner-values-note = The owner changes these on the panel or the dashboard, with no upload. A module that already holds one keeps it, whatever it starts as here.
owner-value-unused = No card uses this any more, so changing it does nothing. It stays in case another system writes it.
owner-first-value = Starts as
owner-lowest = Lowest
owner-highest = Highest
owner-changes = The owner changes it
owner-changes-field = { $label }: the owner changes it
place-title = Where the house is
place-note = Sunrise and sunset are worked out from this. The module's clock must show the local time.
place-nearest-city = Nearest city
place-figures = Latitude, longitude, UTC offset
place-elsewhere = Somewhere else
place-city = { $city ->
        [kaliningrad] Kaliningrad
        [minsk] Minsk
        [petersburg] Saint Petersburg
        [krasnodar] Krasnodar
        [nizhny] Nizhny Novgorod
        [kazan] Kazan
        [samara] Samara
        [yekaterinburg] Yekaterinburg
        [tashkent] Tashkent
        [almaty] Almaty
        [omsk] Omsk
        [novosibirsk] Novosibirsk
        [krasnoyarsk] Krasnoyarsk
        [irkutsk] Irkutsk
        [vladivostok] Vladivostok
       *[moscow] Moscow
    }

## Cards

card-name = Name
card-own-name = Name of this card
card-edit = Change
card-done = Done
card-discard = Discard
card-copy = Copy
card-up = Move up
card-down = Move down
card-delete = Delete
card-deleted = “{ $title }” is deleted.
card-in-use = In use
card-open-code = Open in the editor
card-slots = { $count ->
        [one] { $count } slot
       *[other] { $count } slots
    }
card-slots-hint = Reading the inputs takes some more, once for all cards.
card-is-code = This part is written as code.
card-is-off = Switched off. It takes no slots, and no longer switches its outputs: after an upload they may stay on.
card-is-new = Not in the program yet, and not saved. It goes in when the marked fields are filled in.
card-is-waiting = This change goes into the program when the marked fields are filled in.
card-left-out = A card on the Functions tab still has marked fields. What is unfinished is not in this upload.
card-needs-location = Sunrise and sunset depend on where the house is. Choose that below the cards.
card-shares-output = “{ $name }” is also switched by { $others }.
    .hint = Whichever acts last wins, and one that holds the output all the time overrides the others.
card-numbered = “{ $title }” (card { $number } from the top)
card-choose = Choose…
card-no-terminal = The module has no free terminal for this
card-not-used = Not used
card-every-day = Every day
card-offset-hint = such as -15 min
card-free-terminals = Free terminals
card-free-terminal = { $terminal } ({ $kind })
card-new-total = a new total
card-new-switch = a new switch for the owner
card-quoted = “{ $name }”
card-owners-value = { $value } (the owner can change it)
card-sun = { $sun }
card-weekday = { $day }
card-always = { $state ->
        [on] always on
       *[off] always off
    }
card-joined = { $how ->
        [and] { $first } and { $next }
        [or] { $first } or { $next }
       *[next] { $first }, { $next }
    }

## Why a change was refused

card-is-gone = The program has changed meanwhile, so nothing was done.
card-is-unfinished = Fill in the marked fields first.
card-value-is-wrong = { $cause }
card-needs-time = Give a number and its unit, such as 30 s, 2 min or 1 h.
card-needs-time-of-day = Give a time such as 23:00, sunset, or sunrise + 30 min.
card-needs-range = Give both ends, such as 0 .. 100 %.
card-needs-place = Give three numbers with decimal points, such as 55.75, 37.62, +3.
card-name-is-wrong = “{ $name }” cannot be a name. Use letters, digits and spaces, and start with a letter. A register's name, such as Co1, will not do.
card-name-is-taken = “{ $name }” already means something in this program. Add a word to it.
card-not-renamed = { $cause }
card-name-is-used = “{ $name }” is still used, in line { $line } of the code. Change or delete the card or the test that has it first.
card-would-break = That would make an error in line { $line } of the code. { $cause }
card-would-be-code = The rule in line { $line } of the code needs this as it is. Change or delete that rule first.
card-would-move-slots = The code refers to slots by their numbers, and this change would move them. Make it in the Code tab.
card-terminal-is-taken = Terminal { $number } is already used for something else.

## Rules

rule = Rule
rule-when = When
rule-only-if = Only if
rule-then = Then
rule-add-condition = Add a condition…
rule-add-step = Add a step…
rule-remove = Remove this line
rule-is-empty = Choose when it acts, and what it then does.
rule-checks-once = The conditions are checked only at that moment. If they come true later, nothing happens.
rule-acts-at-power-on = It also acts at power-on, if that is already so.
rule-needs-its-sensor = It does nothing while the sensor's wire is broken, so do not rely on it to switch a heater off. The function “Heating zone” sees to that.
rule-sentence = { $start ->
        [time] At { $when }
       *[event] When { $when }
    }{ $conditions ->
        [none] {""}
       *[other] , if at that moment { $conditions }
    }: { $steps }.
clause-value = { $kind ->
        [output] Output
        [button] Button
        [contact] Contact
        [sensor] Sensor
        [switch] Owner's switch
        [days] Days
        [time] How long
        [clock] Time
        [from] From
        [until] Until
        [offset] Earlier or later by
       *[level] Level
    }
clause-title = { $form ->
        [short] A button is pressed briefly
        [long] A button is held
        [double] A button is pressed twice
        [pressed] A button goes down
        [released] A button is let go
        [closes] A contact closes
        [opens] A contact opens
        [stays-closed] A contact stays closed
        [stays-open] A contact stays open
        [at] At a time of day
        [sunset] At sunset
        [sunrise] At sunrise
        [rises] A reading rises above
        [falls] A reading falls below
        [comes-on] An output comes on
        [goes-off] An output goes off
        [stays-on] An output stays on
        [closed] A contact is closed
        [open] A contact is open
        [is-on] An output is on
        [is-off] An output is off
        [held] A button is down
        [dark] The sun is down
        [daylight] The sun is up
        [between] Between two times
        [days] On certain days
        [above] A reading is above
        [below] A reading is below
        [switch-on] The owner's switch is on
        [switch-off] The owner's switch is off
        [on] Switch on
        [off] Switch off
        [toggle] Switch over
        [dim] Dim
        [wait] Wait
       *[back] Wait, and switch back
    }
clause-phrase = { $form ->
        [short] { $a } is pressed briefly
        [long] { $a } is held
        [double] { $a } is pressed twice
        [pressed] { $a } goes down
        [released] { $a } is let go
        [closes] { $a } closes
        [opens] { $a } opens
        [stays-closed] { $a } has been closed for { $b }
        [stays-open] { $a } has been open for { $b }
        [at] { $a }{ clause-days }
        [sunset] sunset{ clause-offset }{ clause-days }
        [sunrise] sunrise{ clause-offset }{ clause-days }
        [rises] { $a } rises above { $b }
        [falls] { $a } falls below { $b }
        [comes-on] { $a } comes on
        [goes-off] { $a } goes off
        [stays-on] { $a } has been on for { $b }
        [closed] { $a } is closed
        [open] { $a } is open
        [is-on] { $a } is on
        [is-off] { $a } is off
        [held] { $a } is down
        [dark] the sun is down
        [daylight] the sun is up
        [between] it is between { $a } and { $b }
        [days] it is { $a }
        [above] { $a } is above { $b }
        [below] { $a } is below { $b }
        [switch-on] { $a } is on
        [switch-off] { $a } is off
        [on] switch { $a } on
        [off] switch { $a } off
        [toggle] switch { $a } over
        [dim] dim { $a } to { $b }
       *[wait] wait { $a }
    }
clause-offset = { $a ->
        [none] {""}
       *[other] {" "}{ $a }
    }
clause-days = { $b ->
        [none] {" "}every day
       *[other] {" "}on { $b }
    }

## The library's functions. A hint has more words to find each by.

function-about = { $block ->
        [auto_on_off] The owner leaves an output on Auto, or forces it on or off.
        [bathroom_fan] A fan starts after the light, and runs on when it goes out.
        [boiler_control] A boiler follows the demand for heat, without short cycles.
        [circulation_pump] A pump runs on after the demand, and once a week against seizing.
        [dusk_light] A lamp burns between two times, such as from sunset to 23:30.
        [heating_zone] A floor or a room is kept at its set point.
        [leak_shutoff] A leak shuts the water off until someone resets it.
        [meter_total] A meter's pulses are added up for each day.
        [motion_light] Movement lights a lamp for a while.
        [one_button_dimmer] A press switches a lamp, and holding dims it.
        [pi_valve] A thermal actuator holds a temperature closely.
        [pump_pair] Two pumps take turns, and cover for each other.
        [push_button_light] Each press switches a lamp on or off.
        [scene] One press sets up to four lamps.
        [staircase_light] A press lights a lamp for a set time.
        [two_button_dimmer] One button brightens a lamp, and the other dims it.
        [wall_switches] Any of two or three switches works one lamp.
        [watering_sequence] Up to four zones are watered in turn each day.
        [one_button_blind] One button sends a blind down, stops it, and sends it up.
        [window_blind] Two buttons send a blind up and down.
       *[other] {""}
    }
    .hint = { $block ->
        [bathroom_fan] toilet ventilation extractor humidity
        [dusk_light] porch outdoor garden street night schedule timer
        [heating_zone] thermostat warm underfloor radiator
        [motion_light] corridor hall presence
        [push_button_light] toggle lighting
        [watering_sequence] garden lawn irrigation sprinkler
        [one_button_blind] shutter roller curtain motor
        [window_blind] shutter roller curtain motor
       *[other] {""}
    }
function-runs-blind = With a broken sensor it goes on heating. Allow that only where it does no harm, and never for an electric floor.
function-allowed = { $allowed ->
        [none] {""}
       *[other] It runs only if { $allowed }.
    }
function-sentence = { $block ->
        [auto_on_off] { $load } is in mode { $mode }. In mode 0 it is on while { $automatic }. In mode 1 it is always on, and in mode 2 always off.
        [bathroom_fan] { $fan } starts { $delay } after { $light }, and runs on for { $run_on } when that ends. { $humidity ->
            [none] {""}
           *[other] It also runs from when { $humidity } is above { $damp_above } until it is below { $dry_below }.
        }
        [boiler_control] { $boiler } runs while { $demand }. It stays on for at least { $least_on }, and off for at least { $least_off }. { function-allowed }
        [circulation_pump] { $pump } runs while { $demand }, and for { $run_on } afterwards. { $exercise_at ->
            [none] {""}
           *[other] It also runs for { $exercise_time } each Monday at { $exercise_at }.
        } { function-allowed }
        [dusk_light] { $lamp } is on from { $from } until { $until }{ $light ->
            [none] {""}
           *[other] , once { $light } is below { $dark_below }
        }.
        [heating_zone] { $heater } keeps { $sensor } at { $day }{ $night ->
            [none] {""}
           *[other] , at { $night } from { $night_from } to { $night_to }
        }{ $weekend ->
            [none] {""}
           *[other] , at { $weekend } at weekends
        }. { function-allowed }
        [leak_shutoff] { $valve } shuts the water off when { $wet }, until that ends and { $reset } is pressed. { $alarm ->
            [none] {""}
           *[other] { $alarm } is on meanwhile.
        } { $exercise_at ->
            [none] {""}
           *[other] It also shuts for { $exercise_time } at { $exercise_at } on the first of each month.
        }
        [meter_total] Each pulse of { $pulse } adds { $each } to { $today }, which starts over at midnight. { $yesterday ->
            [none] {""}
           *[other] { $yesterday } keeps the last day's total.
        }
        [motion_light] { $lamp } comes on when { $motion }, and goes out { $run_on } after that ends. { function-allowed }
        [one_button_dimmer] A press of { $button } switches { $lamp }. Holding it changes the level, down to { $lowest }.
        [pi_valve] { $valve } keeps { $sensor } at { $target }, by opening for a part of every { $cycle }. { function-allowed }
        [pump_pair] { $first } and { $second } take turns to run while { $demand }.
        [push_button_light] A short press of { $button } switches { $lamp } on or off. { $long_off_1 ->
            [none] {""}
           *[other] A long press puts out { $long_off_1 }.
        } { $long_off_2 ->
            [none] {""}
           *[other] A long press puts out { $long_off_2 }.
        } { $long_off_3 ->
            [none] {""}
           *[other] A long press puts out { $long_off_3 }.
        } { $double_toggle ->
            [none] {""}
           *[other] A double press switches { $double_toggle }.
        }
        [scene] When { $trigger }, { $lamp_1 } goes to { $level_1 }{ $lamp_2 ->
            [none] {""}
           *[other] , { $lamp_2 } to { $level_2 }
        }{ $lamp_3 ->
            [none] {""}
           *[other] , { $lamp_3 } to { $level_3 }
        }{ $lamp_4 ->
            [none] {""}
           *[other] , { $lamp_4 } to { $level_4 }
        }.
        [staircase_light] A press of { $button } lights { $lamp } for { $run_time }. { $warning ->
            [none] {""}
           *[other] It then blinks, and burns for { $warning } more.
        }
        [two_button_dimmer] { $up_button } lights { $lamp } and, if held, brightens it. { $down_button } puts it out and, if held, dims it down to { $lowest }.
        [wall_switches] { $lamp } switches over each time one of these changes: { $switch_1 }, { $switch_2 }{ $switch_3 ->
            [none] {""}
           *[other] , { $switch_3 }
        }.
        [watering_sequence] Each day from { $start }: { $first } for { $first_time }{ $second ->
            [none] {""}
           *[other] , { $second } { $second_time ->
                [none] is skipped
               *[other] for { $second_time }
            }
        }{ $third ->
            [none] {""}
           *[other] , { $third } { $third_time ->
                [none] is skipped
               *[other] for { $third_time }
            }
        }{ $fourth ->
            [none] {""}
           *[other] , { $fourth } { $fourth_time ->
                [none] is skipped
               *[other] for { $fourth_time }
            }
        }. { function-allowed }
        [one_button_blind] Each press of { $button } takes the next step: { $down }, stop, { $up }, stop. The motor runs for { $travel } at most. { $close ->
            [none] {""}
           *[other] It closes when { $close }.
        }
        [window_blind] { $up_button } runs { $up }, and { $down_button } runs { $down }, for { $travel }. A second press stops the blind. { $close ->
            [none] {""}
           *[other] It closes when { $close }.
        } { $open ->
            [none] {""}
           *[other] It opens when { $open }.
        }
       *[other] {""}
    }
