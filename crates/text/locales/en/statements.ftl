## Declarations

only-at-top = “{ $word }” cannot stand inside braces.
    .hint = Move this line out, above the statements that use it.
no-parameters = A subroutine takes no parameters.
    .hint = Use a block: block zone(load: output, sensor: temperature) {"{"} … {"}"}
defined-below = “{ $name }” is not defined until after this.
    .hint = A declaration can use only the names above it. Change the order of the two.
not-a-value = “{ $name }” is a place in the program, and has no value.
    .hint = Use it after goto or call.
stored-names-clash = The module could not tell this stored variable from “{ $other }”.
    .hint = Give it another name, or remove its “was”.
not-a-setting = { $register } is not a setting that a program can ask for.
    .hint = A setting line is for inputs, scaling, counters and outputs. Change the address and the mode in the Module tab.
setting-repeated = { $register } already has a setting line.
    .hint = Keep one of the two.

## Structured statements

misplaced-operator = “{ $operator }” cannot be worked out here.
    .hint = “..” joins weekdays or the bounds of a for loop, and “@” names a peer's register in a test.
needs-time = A time with a unit is needed here.
    .hint = Write it like 500ms, 5s, 10min or 2h. To take it from a variable, write minutes * 1min.
bad-time-arithmetic = This arithmetic does not give a time.
    .hint = Add a time to a time, as in 1min + 30s, or multiply a time by a number. The result cannot be below 0.
writes-counter = “{ $name }” counts the rounds of its loop, and cannot be changed.
    .hint = To leave the loop early, put a label after it and use goto.
goes-to-subroutine = “{ $name }” is a subroutine, and goto would not come back from it.
    .hint = Write: call { $name }
jump-leaves-subroutine = This jump goes into a subroutine, or out of one.
    .hint = Enter a subroutine with call, and leave it with return. Inside it, jump only to its own labels.
recursion = “{ $name }” calls itself, perhaps through another subroutine.
    .hint = The module does not check its call stack, and would run into stray memory. Use a for loop.
firmware-lacks = This firmware cannot work this out. { $quirk }
    .hint = No other instruction of this model gives the same result. Work it out with + - * and /, or use another model.
needs-own-registers = This fills { $count } registers in a row, and a variable is only one.
    .hint = Give the first of them by number, such as IR500.
no-free-register = There is no free register left for this.
    .hint = Variables take those of IR500..IR999 that the program does not use. Remove some, or use fewer by number.
no-free-timer = There is no timer left for this.
    .hint = Leave at least two of Tim0..Tim15 unnamed, and up to 64 more delays are counted in variables.

## Warnings

firmware-fault = This firmware gets this instruction wrong. { $quirk }
    .hint = The simulator does the same. Statements such as if, when, at and sub are compiled round these faults.
reads-level = On this firmware { $register } reads as its channel's level, up to 1023, and not as 1.
    .hint = Compare it with 0 to learn whether the channel is on.
pid-heats-both-ways = “pid” switches { $name } on when the reading is too high, as well as when it is too low.
    .hint = A heater would never go off in a hot room. Give “pid” a spare coil, and switch the output by its result, as the PID example does.
gain-is-cut = This firmware divides a gain by 1000 as a whole number, so { $gain } acts as { $used }.
    .hint = Use a multiple of 1000.
wears-flash = { $name } is kept in flash memory, and this writes it again and again.
    .hint = Flash lasts about 10,000 saves, which can take only a week. Write it on an event, or only when it has changed, or use a plain var.
output-fight = This line and line { $line } fight over { $name }.
    .hint = One undoes the other within a pass, and a relay turns even that into pulses of 10 ms. Decide it in one place, with else or with one expression.
both-directions = { $name } can come on while { $other } is on.
    .hint = That drives the motor both ways at once. Switch { $other } off first, or leave both relays to blind(…).
adc-is-off = { $register } reads 0, because { $setting } switches this input's ADC off.
    .hint = Add the line “setting { $setting } = { $value }”, and an upload sets it. Without such a line, the factory's value is assumed.
counter-is-off = { $register } does not count, because { $setting } leaves this input's ADC on.
    .hint = Add the line “setting { $setting } = { $value }”, and an upload sets it. Without such a line, the factory's value is assumed.
writes-bus-setting = { $register } says how the module is reached, and this line changes it.
    .hint = After its next restart the module may not answer. Check the number, and change such settings in the Module tab.
timer-shared = { $timer } is also used on line { $line }, for something else.
    .hint = Each use restarts the other. Give this one a timer of its own, or use every, after or recently, which pick one for you.
jump-into-statement = Slot { $slot } is in the middle of the statement on line { $line }.
    .hint = That statement takes several slots. Put a label such as “next:” before the place that you mean, and jump to that.
unreachable = The program never gets here.
    .hint = A jump above always leads past this line, and none leads to it. Remove it, or mend the jump.
never-called = Nothing calls “{ $name }”, so it never runs.
    .hint = Add “call { $name }” where it should run.
always-true = This condition is always true.
    .hint = Check the numbers, and && against ||. Each side needs its own comparison: mode == 1 || mode == 2.
never-true = This condition is never true.
    .hint = Check the numbers, and && against ||. A coil or a digital input is only ever 0 or 1.
empty-loop = This loop never runs: its first number is above its last.
    .hint = A loop counts upward. To go down, subtract the counter: 9 - i.
overflows = { $exact } does not fit in a signed 16-bit value, and counts as { $wrapped }.
    .hint = Values run from -32768 to 32767. Divide before you multiply, or count in larger units.
index-unbounded = Nothing limits this index, so the write could land on one of the program's own variables or timers.
    .hint = Say which registers it is meant for, and they are kept free: IR[limit(i, min: 500, max: 509)]
costly-statement = This takes { $slots } { $slots ->
        [one] slot
        *[other] slots
    }, and is among the costliest parts of the program.
    .hint = Each operator takes a slot. Work out what repeats once, in a variable or a subroutine.
reads-too-early = { $name } is read before the module has measured it, so after each power cut and upload the program first acts on a false value.
    .hint = { $cause ->
        [spelled] The compiler adds a short wait by itself, but not to a program whose every line is exactly one slot. The quick fix writes that wait in, as three lines that end at inputs_ready. Leave them first.
        [numbers] The compiler’s wait of three slots would move a slot that is pinned, or referred to by number. The quick fix moves those too.
        *[no-room] There is no room for the compiler’s wait. Free three slots, and on a DDM845R a timer too.
    }
adc-starts-late = The program switches the ADC of { $name } on by itself, so its first passes can read 0.
    .hint = Give { $setting } in a setting line, and the module will start with it.
reads-twice = This statement reads { $name } more than once, and it can change in between.
    .hint = A copy would keep it steady, but needs one more slot here. Free a slot, or use labels in place of slot numbers.
long-pass = This loop makes a pass last up to { $milliseconds } ms, so a short press of a button can be missed.
    .hint = Keep a pass under 80 ms. Give the loop fewer rounds, or replace it with a variable that goes up by one in each pass.
open-loop = Nothing limits how often this jump goes back, and no other line sees a press meanwhile.
    .hint = Write a for loop with a small count, or let the pass end and go on in the next one.
mask-flickers = { $register } reads 0, as if every input were closed, in most slots.
    .hint = The firmware fills it only once in { $setting } + 1 slots. Set { $setting } to 0, or read the DI registers.
input-is-unfilled = This firmware never fills { $register }, so it does not follow its input.
    .hint = Read the input’s DI register.
ramp-is-stuck = { $name } is written on every pass, so the lamp hardly moves towards its level.
    .hint = Each write starts the step of the ramp over. Set { $setting } to 1 or 0, or write the level on an event.
save-can-wipe = Each change of { $name } makes this model save at once, and a power cut during that erases its program and settings.
    .hint = A save takes 0.1 s in the simulator, and up to 0.65 s in a module. Change stored values seldom, never at power-on, and keep a backup file.

## Quick fixes

fix-replace = Change to { $text }
fix-insert = Add { $text }
fix-wait = Wait for the inputs at power-on

## The simulation

unknown-behaviour = There is no behaviour “{ $name }”.
    .hint = { $nearest ->
        [none] “Check my module”, in the Module tab, writes these lines.
        *[other] Did you mean { $nearest }?
    }
bad-behaviour = This behaviour has no such value.
    .hint = It takes one of: { $values }.
unknown-thing = There is no thing “{ $name }”.
    .hint = There are: { $things }.
needs-wire = { $wire ->
        [output] A relay or a dimmer channel
        [contact] A digital input
        *[analogue] An analogue input
    } of this module is needed here.
    .hint = Write one such as { $wire ->
        [output] Co1
        [contact] DI1
        *[analogue] IR11
    }, or a name defined as one.
too-many-of = A file like this takes at most { $most } of “{ $word }”.
    .hint = Remove some, or move them to another file.
cannot-be-watched = This needs slots of its own, so the simulator cannot watch it.
    .hint = Use operators, min, max, abs and limit here. Put anything else in a variable first.
expected-condition = This is not a condition.
    .hint = Write it like: IR11 > 250 && Co1
keyword-never = Something that must not be so after any slot. It fails a test, and stops the simulator.
keyword-thing = Something that the simulated module is wired to. It is not uploaded.
keyword-behaviour = A way in which this module's firmware differs from the catalog.
keyword-outage = Cuts the power for a moment. With “flat”, the battery is flat too.
keyword-release = Lets an input that “set” holds follow its terminal again.
