fault = Stopped at slot { $slot }: { $cause }
    .hint = A real module would touch stray memory here, and nobody can say what it would do next.
stray-read = it reads { $register }, which this module does not have.
stray-write = it writes { $register }, which this module does not have.
undefined-operand = it reads an operand of type { $code }, which has no value.
negative-index = select has the negative index { $index }.
stack-overflow = { $depth } calls have not returned.
return-without-call = it returns, but nothing was called.
unexpected = expected { $subject } { $comparison } { $expected }, but it is { $actual }
invariant-broken = this came true { $after } into the test
invariant-broken-in = in { $module }, the “never” on line { $line } came true { $after } into the test
fault-in = { $module } stopped at slot { $slot }: { $cause }
    .hint = A real module would touch stray memory here, and nobody can say what it would do next.
wiped = the power was cut while the module was saving, so it came back with factory settings and no program
    .hint = This model saves straight after a stored variable or a setting changes, which takes up to 0.65 s.
hidden-state = { $part ->
        [fired] fired
        [on] on
        [armed] armed
        [bit] output
        [down] pressed
        [ticks] ticks left
        [open] open
        [stopped] stopped
        [error] last error
        [gate] gate
        [lit] lit
        [rising] rising
        *[level] level
    }

## Things

thing-room = Heated room
thing-floor = Warm floor
thing-blind = Blind
thing-tank = Tank
thing-button = Bouncing button
thing-daylight = Daylight
thing-parameter-heater = Heater
thing-parameter-sensor = Sensor
thing-parameter-start = At the start, °C
thing-parameter-cold = With no heating, °C
thing-parameter-hot = With full heating, °C
thing-parameter-inertia = Inertia
thing-parameter-up = Raises it
thing-parameter-down = Lowers it
thing-parameter-travel = Travel time
thing-parameter-top = Top switch
thing-parameter-bottom = Bottom switch
thing-parameter-pump = Pump
thing-parameter-low = Switch at 20%
thing-parameter-high = Switch at 80%
thing-parameter-fills = The pump fills it in
thing-parameter-empties = Use empties it in
thing-parameter-input = Input
thing-parameter-bounce = Bounces for
thing-parameter-sunrise = Sunrise
thing-parameter-sunset = Sunset
thing-parameter-noon = Reading at noon
