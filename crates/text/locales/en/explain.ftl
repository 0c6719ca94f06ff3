explain = Explain

## The whole

explain-has-errors = The program has errors, so it cannot be explained yet. The first is: { $cause }
explain-empty = The program is empty, so the module does nothing by itself.
explain-count = { $left ->
        [0] Slots in use: { $used }. All are accounted for below.
       *[other] Slots in use: { $used }. Not explained: { $left }.
    }
explain-helpers = Some slots only jump, wait, hold data or prepare values for the others (no. { $slots }).
explain-may-stop = The program can stop, restart or rewrite itself. These sentences hold only while it runs as written.
explain-heading = { $part ->
        [undriven] Other outputs
        [idle] What never runs or has no effect
        [warnings] Warnings
        [names] Names of the terminals
       *[gaps] Not explained
    }
explain-undriven = The program never changes these: { $outputs }.
explain-never-written = The program only reads this value. It can be set from outside, over Modbus.
explain-one-way = { $way ->
        [on] Nothing in the program switches it off.
       *[off] Nothing in the program switches it on.
    }
explain-counts-down = It counts down to 0 by itself.
explain-priority = Where these disagree, a sentence with “whenever” or “while” wins over an event. Between two of a kind, the later line wins.
explain-also-changed = A line that is not explained may change it.
explain-own-memory = This slot counts on and off by itself. After something else has switched the output, one press may seem to do nothing.
explain-not-measured = This works only if the ADC of input { $n } is switched on in the module’s settings ({ $setting }). From the factory it is off, and the input then always reads as low.
explain-not-counted = This works only if the ADC of input { $n } is switched off in the module’s settings ({ $setting }). This program leaves it on.
explain-idle = { $why ->
        [switched-off] Slot { $slot } does nothing: its instruction is NOP, and no slot reads the numbers that are left in it.
        [never-reached] This line never runs: the program does not get to it.
        [never-true] This never happens: its condition cannot come true.
        [overridden] This has no lasting effect on { $name }: another line overwrites it at once.
       *[changes-nothing] This line changes nothing.
    }
explain-gap = { $why ->
        [instruction] There are no sentences for this instruction: { $title }.
        [invalid] These words are not a valid instruction of this model.
        [register] This line uses a register that the model lacks, or one whose value is not certain.
        [index] This line picks its register only as it runs.
        [jumps] The program’s jumps and loops are too tangled to follow here.
        [rewritten] The program rewrites its own slots, so its text does not say what it does.
        [nested] This line depends on a condition or an event that could not be followed.
        [steps] This line uses a value that is overwritten several times in a pass.
        [fight] This line and another keep overwriting each other’s result.
       *[formula] This line works out more than a sentence can say.
    }

## Names

explain-name-it = Name…
explain-rename-it = Rename…
explain-name-title = Name for { $terminal }
    .hint = The name replaces the register in every line. The program itself stays the same.
name-changes-program = With this name the module would get a different program, so it was not given.
explain-quoted = “{ $name }”
explain-terminal = { $kind ->
        [relay] relay { $n }
        [channel] channel { $n }
        [flag] flag { $register }
       *[input] input { $n }
    }
explain-named = { $kind ->
        [button] the button { $name }
       *[other] { $name }
    }
explain-described = { $register } ({ $about })

## Sentences

explain-sentence = { $place ->
        [first] { $subject } { $does }.
        [also] It also { $does }.
       *[next] It { $does }.
    }
explain-only-while = This applies only while { $condition }.
explain-does = { $effect ->
        [on] goes on
        [off] goes off
        [toggle] toggles
        [flip] toggles between 0 and 1
        [choose] goes on or off
        [always-on] is kept on all the time
        [always-off] is kept off all the time
        [relay-always-on] is kept on all the time
        [relay-always-off] is kept off all the time
        [pulse] goes on for { $value }
        [up] goes up by { $value }
        [down] goes down by { $value }
        [equals] is kept equal to { $value }
       *[set] is set to { $value }
    }
explain-follows = { $kind ->
        [number] is 1 while { $condition }, and 0 otherwise
       *[switch] is on while { $condition }, and off otherwise
    }
explain-runs-on = { $condition } and for { $time } afterwards
explain-chooses = { $does }: on if { $condition }, and off otherwise
explain-threshold = { $first } as soon as { $rises }, and { $second } when after that { $falls }
explain-dimmer = { $kind ->
        [switch] goes on at a short press of { $up }, and off at a short press of { $down }
       *[level] is dimmed by two buttons. A short press of { $up } switches it on, and a long one brightens it. A short press of { $down } switches it off, and a long one dims it
    }
explain-cannot-dim = Holding a button does not dim it, because the slot writes to { $register }, which is only on or off.
explain-one-button = is dimmed by { $button }. A short press switches it on or off, and a long one changes the brightness
explain-function = is run by the function “{ $title }”
explain-function-too = is worked by the function “{ $title }” of { $owner }, as its “{ $role }”
explain-argument = { $label }: { $value }

## When

explain-event = { $event ->
        [when] { $does } when { $what }
        [as-soon-as] { $does } as soon as { $what }
        [whenever] { $does } whenever { $what }
        [each-pass] { $does } on every pass of the program
        [each-pass-if] { $does } on every pass of the program in which { $what }
        [power-on] { $does } at power-on
        [every] { $does } every { $what }
        [at] { $does } at { $what }
        [at-value] { $does } at { $what }
        [hourly] { $does } every hour, at minute and second { $what }
        [minutely] { $does } every minute, at second { $what }
        [wait] { $does }, after a wait of { $what }
       *[if] { $does }, if { $what }
    }
explain-timed-event = { $event ->
        [brief] { $does } after { $what } for less than { $time }
        [last] { $does } { $time } after the last time that { $what }
        [wait-at] { $does } { $time } after { $what }
        [wait-when] { $does } { $time } after { $what }
        [wait-as-soon-as] { $does } { $time } after the moment when { $what }
       *[after] { $does } { $time } after { $what } (and stays so)
    }
explain-change = { $change ->
        [closes] { $name } closes
        [opens] { $name } opens
        [pressed] { $name } is pressed
        [released] { $name } is released
        [short] { $name } gets a short press
        [long] { $name } gets a long press
        [double] { $name } gets a double press
        [pulse] { $name } gives a pulse
        [rises] { $name } reaches its threshold
        [falls] { $name } falls below its threshold
        [on] { $name } goes on
       *[off] { $name } goes off
    }

## Conditions

explain-state = { $state ->
        [closed] { $name } is closed
        [open] { $name } is open
        [was-closed] { $name } was closed on the pass before
        [was-open] { $name } was open on the pass before
        [down] { $name } is held down
        [up] { $name } is not held down
        [high] { $name } is at or above its threshold
        [low] { $name } is below its threshold
        [sound] { $name } is working
        [broken] { $name } is faulty
        [relay-on] { $name } is on
        [relay-off] { $name } is off
        [on] { $name } is on
       *[off] { $name } is off
    }
explain-compare = { $comparison ->
        [0] { $a } is { $b }
        [1] { $a } is not { $b }
        [2] { $a } is above { $b }
        [3] { $a } is below { $b }
        [4] { $a } is at least { $b }
       *[5] { $a } is at most { $b }
    }
explain-compare-now = { $comparison ->
        [0] the time is { $b }
        [1] the time is not { $b }
        [2] the time is past { $b }
        [3] the time is before { $b }
        [4] the time is { $b } or later
       *[5] the time is { $b } or earlier
    }
explain-join = { $join ->
        [and] { $a } and { $b }
        [or] { $a } or { $b }
        [or-else] { $a }, or { $b }
        [held] { $a } for { $b } without a break
        [recently] { $a } (now or within the last { $b })
        [not-recently] { $a } (for all of the last { $b }, or since power-on)
        [hours] the time is between { $a } and { $b }
        [not-hours] the time is not between { $a } and { $b }
        [min] the lower of { $a } and { $b }
        [max] the higher of { $a } and { $b }
       *[average] the average of { $a } and { $b }
    }
explain-phrase = { $phrase ->
        [not] it is not so that { $a }
        [weekdays] today is { $a }
        [months] the month is { $a }
        [days] the day of the month is { $a }
        [now] the time of day
        [sunrise] sunrise
        [sunset] sunset
        [yes] yes
       *[no] no
    }
explain-limited = { $a }, kept between { $low } and { $high }
explain-choice = { $a } if { $condition }, otherwise { $b }
explain-weekday = { $n ->
        [1] Monday
        [2] Tuesday
        [3] Wednesday
        [4] Thursday
        [5] Friday
        [6] Saturday
       *[7] Sunday
    }
explain-month = { $n ->
        [1] January
        [2] February
        [3] March
        [4] April
        [5] May
        [6] June
        [7] July
        [8] August
        [9] September
        [10] October
        [11] November
       *[12] December
    }

## Other modules

explain-in-module = { $names } in { $module }
explain-answers = { $state ->
        [answers] the module { $module } answers
        [silent] the module { $module } does not answer
        [known] { $name } can be read
       *[unknown] { $name } cannot be read
    }
explain-unanswered = { $kind ->
        [function] While { $names } cannot be read, what depends on it is left out, unless the function takes it for a broken sensor.
       *[rule] While { $names } cannot be read, what depends on it is left out.
    }
explain-sent = This goes over the bus, so it comes a moment late, and only if { $module } answers.
explain-clocks = Every 10 minutes, the clocks of { $modules } are set by that of { $master }, unless that has lost its time.
