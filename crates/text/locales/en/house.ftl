## Values

value-flag = { $word ->
        [0] off
        *[other] on
    }
value-time = { $number } { $unit }
value-no-sensor = no sensor
value-kind = { $kind ->
        [flag] on or off
        [temperature] a temperature
        [percent] a percentage
        [time] a length of time
        [time_of_day] a time of day
        [measure] in { $symbol }
        *[number] a plain number
    }
not-like = Write it like { $sample }.
not-so = expected { $condition }{ $values ->
        [none] {""}
        *[other] , but { $values }
    }
bad-quantity = The module cannot hold this value.
    .hint = { $cause }
needs-unit = { $given } needs a unit, because “{ $other }” is { $other_kind }.
    .hint = Write it like { $sample }.
mixed-units = { $given } is { $kind }, but “{ $other }” is { $other_kind }.
    .hint = Both have to be in one unit. To turn one unit into another, divide by the first and multiply by the second: humidity / 1% * 1min
bad-unit-arithmetic = This arithmetic does not give a value with a unit.
    .hint = Multiply or divide such a value by a plain number. To get a plain number, divide by the unit: level / 1%
time-steps-differ = { $first } and { $second } are counted in different steps, and one is too long for the other's.
    .hint = A time that can pass 9 hours is counted in minutes, and one with fractions of a second in tenths. Give both the same kind of range.
may-overflow = At the ends of the ranges in it, this is more than the module can hold.
    .hint = It holds from { $low } to { $high }, and wraps round beyond that. Narrow a range, or divide before you multiply.
needs-fixed-value = The value here has to be known before the program runs.
    .hint = Write it out, or use a name given with let.
outside-range = This is outside its range.
    .hint = Use a value from { $low } to { $high }.

## Terminals

expected-wiring = Say what is wired to the terminal, and its number.
    .hint = Write it like: input door = button(1), or output lamp = relay(1)
unknown-wiring = “{ $name }” is not something that can be wired.
    .hint = There are: { $wirings }.
wrong-heading = “{ $wiring }” is an { $heading }.
    .hint = Start the line with the word { $heading }.
needs-terminal-number = The number that is printed beside the terminal is needed here.
    .hint = Write it like { $wiring }(1), with no DI, IR or Co.
no-such-terminal = { $count ->
        [0] { $model } has no terminal for “{ $wiring }”.
        [1] { $model } has only one terminal for “{ $wiring }”, which is number 1.
        *[other] On { $model }, the terminals for “{ $wiring }” are numbered from 1 to { $count }.
    }
    .hint = Check the number and the model. A relay module has relay(…), and a dimmer has channel(…).
terminal-taken = “{ $other }” is already wired to this terminal.
    .hint = Check the number. To give a terminal a second name, write: let name = { $other }
needs-two-ends = A range is needed here, from its lower end to its higher.
    .hint = Write it like 10°C..40°C, or 0V..3V.
cannot-measure = This input can measure only from { $low } to { $high }.
    .hint = That follows from the sensor and from the input circuit, which is assumed from the manual. Stay inside it, or use another sensor.
cannot-fit = The module cannot follow this sensor closely enough.
    .hint = Give a narrower range, with two different ends.
setting-contradicts = “{ $name }” needs { $register } to be { $value }.
    .hint = Its input line sets that by itself, so remove this setting line. To correct a thermometer, give it trim: 0.5°C.
sensor-in-peer = A peer has its factory settings, so it cannot read this sensor.
    .hint = Try this program in a file of its own.
unknown-member = “{ $name }” has no “.{ $member }”.
    .hint = { $members ->
        [none] A button has .short, .long, .double, .pressed and .released. A sensor has .ok, and a meter has .pulse.
        *[other] It has: { $members }.
    }
writes-input = “{ $name }” is an input, so the program cannot change it.
    .hint = Assign to an output or a variable. In a test, write: set { $name } = …
needs-button = Only a button, a contact or a meter can be pressed.
    .hint = Give anything else a value with set.
cannot-be-set = A test cannot set this.
    .hint = Set a terminal, a parameter or a variable. “set floor.ok = off” breaks a sensor's wire, and setting its value mends it. “clock” sets the time.

## Parameters

needs-range = “{ $name }” needs the range in which the owner may change it.
    .hint = Write it like: parameter comfort = 26°C in 15°C..35°C
bad-stored-pin = This model cannot keep a stored value at this address.
    .hint = { $free ->
        [none] Remove the “at”.
        *[other] Use one such as { $free }, or remove the “at” and let Scenarist choose.
    }
bad-variable-pin = A plain variable cannot be at this address.
    .hint = Use one from { $first } to { $last }.
pin-taken = “{ $other }” is already at this address.
    .hint = Keep the address for the one that other systems use, and remove the other “at”.

## Time

bad-location = This is not a location.
    .hint = Give the latitude, the longitude and the hours ahead of UTC: location 55.75, 37.62, utc: +3
second-location = The location is already given on line { $line }.
    .hint = Remove one of the two lines.
needs-location = Sunrise and sunset depend on where the house is.
    .hint = Add its latitude, its longitude and its hours ahead of UTC, as for Moscow: location 55.75, 37.62, utc: +3
no-sunset = At this latitude there are days with no sunrise or no sunset.
    .hint = Use a light sensor, or fixed times.
sun-is-rough = At this latitude, sunrise and sunset can be up to { $minutes } minutes out.
    .hint = Leave a margin, or use a light sensor.
needs-period = A period is needed here.
    .hint = Write it like 23:00..06:00, Sat..Sun, May..Sep or day 1.
period-as-value = { $period } is a part of the calendar, and not a number.
    .hint = To ask whether it has come, write: during { $period }
needs-time-of-day-value = “{ $name }” is a plain number, and a time of day is needed here.
    .hint = For a time that the owner changes, declare it as: parameter { $name } = 06:00
not-the-time-of-day = This register is only one part of the clock, and not a time of day.
    .hint = Write it like: now >= 23:00, or during 23:00..06:00
wait-outside-event = “wait” works only in a test, and in the block of an event that is in no loop or subroutine.
    .hint = Put it inside when, at, every or after: at 05:00 {"{"} lawn = on; wait 10min; lawn = off {"}"}
event-in-loop = All the rounds of this loop share the one memory of this “when”, so it acts again and again.
    .hint = Write a line for each input. To say it once, put the “when” in a block, and use the block for each: every use has a memory of its own.

## Blocks

expected-kind = Each parameter of a block needs a kind, as in lamp: output.
    .hint = The kinds are: { $kinds }.
name-taken-in-block = This block already has a “{ $name }”.
    .hint = Give one of them another name.
block-has-no-value = “{ $name }” is a block, and has no value.
    .hint = Use it on a line of its own: { $name }(…)
block-cycle = “{ $name }” uses itself, perhaps through another block.
    .hint = Each use is written out in full, so this would never end. Remove one of the uses.
blocks-too-deep = Blocks use each other more than { $most } deep here.
    .hint = Join some of them.
blocks-too-large = Written out, the uses of blocks come to more than { $most } statements and values.
    .hint = That is far more than a module holds. Use fewer of them.
block-in-loop = A block cannot be used inside a loop.
    .hint = Each use has its own variables and timers, so write one line for each.
wrong-kind = “{ $hole }” has to be { $kind ->
        [output] something that can be written
        [button] a button
        *[number] a number
    }, and { $given } is not.
    .hint = { $kind ->
        [output] Give an output, a variable, or none.
        [button] Give an input that is declared like: input door = button(1)
        *[number] Give a plain number, or a value in a unit such as lx or l.
    }
in-block = { $cause } That is on line { $line }, in “{ $block }”.
    .hint = Check what this use gives to the block, or mend that line.
block-unused = Nothing uses “{ $name }”, so it never runs and has not been checked.
    .hint = Add a line such as: { $name }(…)
costly-part = This takes { $slots } slots, and is among the costliest parts of the program.
    .hint = { $advice ->
        [sensor] A narrower “range:” takes fewer lines, and each line is three or four slots.
        [button] Three or more buttons on neighbouring inputs share their slots, if all have the same times and either all or none use .double.
        [parameter] A fixed value takes no slots. Parameters with one range share their slots where an “if” chooses among them.
        [sun] A fixed time of day takes no slots.
        *[statement] Leave out the arguments of a block that you do not need, give fixed values in place of parameters, or move this to another module.
    }

## First guesses

guess = { $guess ->
        [button] Presses are told apart by a button that is declared as an input.
        [own-key] This instruction reads a raw input in its own way, and would get a declared one wrong.
        [terminal] What is wired to a terminal is declared once, with a name.
        [delay] A delay is written with “held”, “recently” or “wait”.
        [during] A stretch of the day is written with “during”.
        [monthly] A timer cannot count this long, and a power cut would start it over.
        [held] “for” cannot follow a condition.
        [for-a-while] “for” cannot follow an assignment.
        [include] A program is one file, and cannot include another.
        [array] A variable holds one value, and there are no arrays.
        [remote-write] “@” reaches a peer's register only in a test.
        [master-mode] Master mode is not switched on by a setting line.
        [peer-file] A peer is named by its model, and not by a file.
        [peer-setting] A peer has its factory settings.
        [spaced-unit] There can be no space between a number and its unit.
        [month] A month is written with its first three letters.
        [thousands] A number is written out in full.
        [colon] A time of day is written with a colon.
        [toggle] To switch something over, give it the opposite of what it is.
        [event] A full stop joins a button and its event.
        [comma] A fraction is written with a full stop, and not with a comma.
        *[russian] The words of the language are English. Only names can be Russian.
    }
    .hint = { $guess ->
        [button] Write input door = button(1), and then: when door.double {"{"} … {"}"}. It also has .short, .long, .pressed and .released.
        [own-key] Use the events of a button, such as when door.short {"{"} … {"}"}, or a block of the library. Or give the instruction the register itself, such as DI1.
        [terminal] Write it like input floor = ntc(1, r25: 10000, beta: 3950), and then use the name: floor < 20°C
        [delay] held(door, 30s) comes on late, and recently(door, 30s) goes off late. In the block of an event, wait 30s pauses.
        [during] Write it like: lamp = during 23:00..06:00
        [monthly] Go by the calendar: at 03:00 day 1 {"{"} … {"}"}
        [held] Write it like: when held(door, 2min) {"{"} … {"}"}
        [for-a-while] Write it like: at 05:00 {"{"} lawn = on; wait 10min; lawn = off {"}"}
        [include] The library's blocks need no including. Copy your own blocks into this file.
        [array] Declare a parameter or a variable for each, and put what they share in a block.
        [remote-write] An Ethernet model writes to another module with: bus_write(HR9, 0, unit: 5, every: 1s, reply: IR501)
        [master-mode] Remove this line. A program that names another module, as in Lights.hall, gets master mode by itself. For bus instructions, write 1 to this register in the Registers tab.
        [peer-file] Paste its program between braces: peer drm88r at 1 {"{"} … {"}"}
        [peer-setting] Give it the value in a test: set HR5@1 = 240
        [spaced-unit] Write it like 30s, 21.5°C or 10%.
        [month] Write it like Jun, or May..Sep.
        [thousands] Write 10 kΩ as 10000.
        [colon] Write it like 23:00.
        [toggle] Write it like: lamp = not lamp
        [event] Write it like: when door.pressed {"{"} … {"}"}
        [comma] Write it like 1.5s or 21.5°C.
        *[russian] They include if, else, when, every, wait, and, or, not, on and off.
    }
closed-reads-zero = On this model { $register } reads 0 while its contact is closed, so this is true while it is open.
    .hint = Write { $register } == 0 for closed. Or declare input door = contact({ $number }), which is on while closed on every model.
sensor-is-unchecked = If a wire of “{ $name }” breaks, it reads as very cold, and nothing here notices. A heater would stay on.
    .hint = Switch off whenever { $name }.ok is off, as in: heater = { $name }.ok and { $name } < 22°C. The library's heating_zone does that by itself.
output-chatters = This switches over on every pass, many times a second, for as long as the input is on.
    .hint = To act once for each press, write “when” in place of “if”.
faint-level = A level runs up to 1023, so { $level } is only { $percent }.
    .hint = Write { $level }% if that is what you mean.

## The editor

# A library block carries its own text in each language.
library-text = { "en" ->
        [ru] { $ru }
        *[en] { $en }
    }
fix-copy-block = Copy “{ $name }” into this program, to change it or step through it
pinned = { $count ->
        [0] Every parameter already has its address.
        [one] Pinned { $count } parameter.
        *[other] Pinned { $count } parameters.
    }
circuit-is-assumed = The input is assumed to have { $kilohms } kΩ up to { $supply } V, and to read from 0 to { $top } V, as the manual says. Boards vary, so compare one reading with a thermometer, and give the difference as “trim:”.
cost-of-a-change = { $saving ->
        [at-once] The module saves each change at once, and a power cut during that can erase it.
        *[each-minute] The module saves changes when the minute turns, and stands still for a third of a second meanwhile.
    } Its flash lasts about 10,000 saves, so another system should write this only when it changes.
hover-parameter = The owner changes it in { $register }, where { $initial } is the number { $word }.
hover-use-cost = This use takes { $count } { $count ->
        [one] slot
        *[other] slots
    }, apart from its inputs and parameters.
keyword-input = Says what is wired to an input, and gives it a name.
keyword-output = Gives a name to a relay or a dimmer channel.
keyword-parameter = A value that the owner changes without an upload. It stays in its range, and survives a power cut and an upload.
keyword-location = Where the house is, for sunrise and sunset: latitude, longitude, and the hours by which the module's clock is ahead of UTC.
keyword-block = A piece of program with parameters. Each use has its own variables, timers and events.
keyword-contact = On while it is closed. A bounce of up to 10 ms is one change.
keyword-button = On while it is pressed. It has the events .short, .long, .double, .pressed and .released.
keyword-ntc = A thermistor, in °C. Its .ok is off while a wire is broken or shorted.
keyword-sensor = A sensor whose value follows its voltage in a straight line.
keyword-pulses = A meter. Its value is what it has counted since power-on, and .pulse happens at each pulse.
keyword-relay = A relay, which is on or off.
keyword-channel = A dimmer channel, from 0% to 100%.
keyword-short = Happens when the button is let go. If the program uses .double, it first waits for a second press.
keyword-long = Happens after 1 s of holding. No .short follows.
keyword-double = Happens at a second press within 400 ms of a release.
keyword-pressed = Happens when the button goes down.
keyword-released = Happens when the button comes up.
keyword-pulse = Happens at each pulse of the meter.
keyword-ok = Off while a wire of the sensor is broken or shorted.
keyword-on = Switched on, closed or true. It is the number 1, and full level for a dimmer.
keyword-off = Switched off, open or false. It is the number 0.
keyword-and = On if both sides are.
keyword-or = On if either side is.
keyword-not = On if what follows is off.
keyword-now = The time of day, to the minute.
keyword-sunrise = Today's sunrise, as a time of day. It needs a location line.
keyword-sunset = Today's sunset, as a time of day. It needs a location line.
keyword-during = On within a stretch of the day, some weekdays or some months. Several can follow, and all have to hold.
keyword-held = On once the condition has held for this long without a break.
keyword-press = Presses a button for 200 ms, or for the time after “for”.

## The page

parameters = Parameters
break-wire = Break the wire
mend-wire = Mend the wire
parameter-is-kept = “{ $name }” stays at { $kept }, which the module holds. The { $initial } in the text is only its first value.
pinned-in-text = The address of each parameter is now written in its line, so that no later edit moves it.
use-cost = { $count } { $count ->
        [one] slot
        *[other] slots
    }
