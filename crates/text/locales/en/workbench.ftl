## Controls

step-back = Step back
state-seeking = Rewinding…
timeline = Timeline: drag to go back
speed = Speed
speed-name = { $speed ->
        [slots] Slot by slot
        [tenth] 10 × slower
        [ten] 10 × faster
        [minute] A minute a second
        [hour] An hour a second
        [fastest] Top speed
        *[real] Real time
    }
why = Why is { $register } like this?
why-answer = { $cause ->
        [nothing] Nothing has changed { $name } since the start.
        *[other] { $name } last changed { $when ->
        [now] at this moment
        *[long-ago] before the history begins
        }, { $cause ->
        [line] because of
        [own-program] because of that module's own program.
        [restart] because of a restart.
        *[outside] because of something outside the program: a write, the bus, or the module itself.
        }
    }
stopped-at-breakpoint = Stopped at a breakpoint:
stopped-by-invariant = Stopped, because what should never be has just come true:
stopped-by-change = Stopped: { $name } has changed from { $from } to { $to }.
ok = OK
remove = Remove

## The Debug pane

debug = Debug
step-statement = Step a line
step-pass = Step a pass
until = Run until…
until-title = Run until
    .hint = A time to let pass (2h), a time of day (07:00 or 07:00 Mon), or a condition (Co1 == 1).
clock = Set the clock…
clock-title = The simulator's clock
    .hint = Timers run on as they are. Only the date and the time change.
clock-out-of-range = A module's clock takes the years from 2018 to 2118.
power-cut = Cut the power…
power-cut-title = Cut the power for a moment
power-cut-text = Variables and timers start afresh. Settings, counts and stored variables come back as they were last saved.
    .hint = Only a battery keeps the outputs’ states and the clock, and some models lose the clock all the same.
power-cut-flat = With a flat battery
power-cut-battery = With a good battery
wiped-banner = The power was cut while the module was saving, so it came back with factory settings and no program.
    .hint = This model saves straight after a stored variable or a setting changes. Reset loads the program again.
rate-note = The simulator runs { $rate } slots a millisecond. The usual figure is worked out from the firmware’s instructions, and may be a quarter out.
rate-change = Change…
rate-title = Slots a millisecond
    .hint = From 1 to 1000. The simulator starts afresh. Tests always run at the model's usual rate.
stops = Stop at
breakpoint-hint = Click to the left of a line number, or press F9.
breakpoint-condition = Only if…
breakpoint-has-no-slot = This line has no slot, so nothing stops here.
watch-add = Stop when a register changes…
watch-title = Stop when this changes
    .hint = A name from the program, or a register such as Co1.
watch-changes = changes
held = Forced inputs
force-add = Force a value…
force-title = Register to force
    .hint = A contact is latched on the panel, and a reading is held until you release it. Anything else is written once.
force-value = Value for { $name }
release = Release
listing-empty = none
running-timers = Running timers
timer-left = { $hours ->
        [0] { $minutes ->
            [0] { $seconds }.{ $tenths } s
           *[other] { $minutes } min { $seconds }.{ $tenths } s
        }
       *[other] { $hours } h { $minutes } min { $seconds }.{ $tenths } s
    }
hidden-states = Hidden state
call-stack = Calls that have not returned

## Waveforms

waveforms = Waveforms
no-waveforms = Add a register to see it over time.
plot-hint = Drag to zoom, or turn the wheel with Ctrl. Click to set a cursor.
view-following = Latest
view-whole = All
zoom-in = Zoom in
zoom-out = Zoom out
pan-earlier = Earlier
pan-later = Later
cursors-apart = Δ { $time }
go-there = Go there
trace-add = Add…
trace-title = Register to plot
    .hint = A name from the program, or a register such as IR11.

## Things

thing-add = Wire something up…
thing-title = Wire something to the simulator
thing-kind = What
thing-about = { $kind ->
        [blind] It moves while one of its relays is on. Its switches close at the ends.
        [tank] It starts half full. Each switch is closed while the water is above it.
        [button] The contact flies back every other millisecond before it settles.
        [daylight] The reading rises and falls with the simulator's clock.
        *[heated] The sensor reads tenths of a degree: 215 is 21.5 °C. In one “inertia” it goes two thirds of the way to its end temperature.
    } It is a line of the program that tests use too, and is never uploaded.
thing-reading = { $kind ->
        [blind] { $value }% raised
        [tank] { $value }% full
        [daylight] { $value }%
        [button] {""}
        *[heated] { $value } °C
    }
thing-trouble = { $kind ->
        [tank] running over
        *[blind] was driven both ways
    }

## Tests

record = Record a test
recording = Recording. Use the panel as usual.
recording-restarted = The simulator has started afresh, and so has the recording. What you did before is not in it.
record-finish = Finish
record-title = What does this test show?
    .hint = It is added at the end of the program, and expects the outputs to do what they have just done.
recorded-name = recorded on the panel
test-replay = Show that moment
untested = No test made these act
review-no-tests = The program has no tests
review-tests-pass = Tests passed: { $passed } of { $total }
review-tests-unfinished = The tests have not finished: { $passed } of { $total } have passed
review-tests-fail = Tests failed: { $failed } of { $total }. The program does not do what they say it should.

## Checking a module

check = Check my module…
check-title = Check how this firmware behaves
check-what = Scenarist backs the module's program up, runs a short probe that writes only spare variables, and puts the program back.
check-meanwhile = Meanwhile its own scenarios do not run, and it restarts at least twice. Each time, relays and lamps that are on go off for a moment.
check-start = Check
check-failed = The check did not finish
check-did-not-run = The probe did not run to its end, so nothing can be told from it. The module has its own program again.
check-summary = The module has its own program again. { $count ->
        [0] In all that was asked, it behaves as the catalog says.
        [one] One behaviour differs from the catalog.
        *[other] { $count } behaviours differ from the catalog.
    }
check-open-program = To adopt that, check it again with a program for this model open.
check-behaviour = Behaviour
check-catalog = Catalog
check-module = This module
check-export = Save as a trace file
check-adopt = Adopt in this program
behaviour-unknown = something unknown: the result was { $result }
behaviour-about = { $name ->
        [returns] Where RETURN goes
        [second_comparison_counts] IFAND and IFOR use their second comparison
        [if_mode_is_unsigned] IF takes its mode as unsigned
        [invert_reads] The operand that “invert” reads
        [math_has_powers] “pow” and “sqrt” work
        [unknown_math_copies] An unknown MATH operation copies its operand
        [float_works] FLOAT works
        [float_copy_reads] The operand that “fcopy” copies
        [float_exponent] The operand that is the exponent of “fpow”
        [select_out_of_range] What “select” gives for too high an index
        *[threshold] Where “threshold” switches on
    }
behaviour-value = { $value ->
        [to_caller] back to the call
        [to_slot_one] to slot 1
        [first] the first
        [second] the second
        [last] the last
        [centred] half a band above the level
        [at_level] at the level
        [above_level] just above the level
        [yes] yes
        *[no] no
    }
