## What a model's behaviour rests on

basis-observed = Observed: this firmware was run in a CPU emulator, with its inputs driven and its outputs watched.
basis-manual = From the manual; where that is silent, as { $nearest } was seen to do.
basis-family = From its family's manual; where that is silent, as { $nearest } was seen to do. Its own inputs and outputs are assumed.

## Instructions

instruction-nop = Does nothing. Its spare words can hold settings.
instruction-math = Arithmetic and bit operations on whole numbers, on every pass.
instruction-float = Functions whose argument and result count thousandths: 1571 is 1.571. Angles are in radians.
instruction-function = A function whose argument and result count thousandths: 1571 is 1.571. Angles are in radians.
instruction-write-indexed = Writes to the register whose number is held in another.
instruction-read-indexed = Reads the register whose number is held in another.
instruction-select = Picks one of four values by an index from 0 to 3.
instruction-select-of-four = { instruction-select }
instruction-select-of-two = Picks the first value if the index is 0, and the second if it is 1 or more.
instruction-loop = Counts a variable up on each visit, and jumps to “exit” once it has passed “to”. End the body with a goto back here. A counter that starts inside the range skips “from”.
instruction-if = Assigns or jumps on a condition: “if” on every pass, “when” once each time it becomes true. “else” acts on every pass.
instruction-if-once = Assigns or jumps once, each time the condition becomes true.
instruction-if-call = Calls a slot on every pass while the condition holds. The manual also uses it as a plain jump, and then it never returns.
instruction-if-and = Acts once, each time both comparisons become true. Each compares with a constant.
instruction-if-or = Acts once, each time either comparison becomes true. Each compares with a constant.
instruction-goto = Goes on at another slot.
instruction-call = Goes to a subroutine, and remembers where it came from.
instruction-return = Ends a subroutine.
instruction-threshold = Writes 1 when the input rises past a level, and 0 when it falls back through a band. In between, the output can be switched from elsewhere.
instruction-classic-threshold = { instruction-threshold } The input is an IR.
instruction-classic-inverse-threshold = The same as THRS, with 1 and 0 swapped.
instruction-toggle = Writes 1 and 0 by turns, each time the input falls below a level. It never reads its output.
instruction-classic-toggle = { instruction-toggle }
instruction-delayed-toggle = { instruction-toggle } The delay is taken to put the switching off by that long.
instruction-toggle-dimmer = A one-button dimmer: a short press fades on or off, and holding ramps up and down by turns. The firmware resets a “min” above 500 and a “max” below it.
instruction-key-write = A short press switches a coil over, and a long press writes a constant.
instruction-key-write-ms = { instruction-key-write }
instruction-key-toggle = A short press switches one coil over, and a long press another.
instruction-key-toggle-ms = { instruction-key-toggle }
instruction-timer = Acts at once and then after every period, using a timer to count it.
instruction-schedule = Acts at a time on the module's clock. A power cut resets that clock, unless a battery keeps it.
instruction-schedule-by-second = Acts once a minute, at the given second. This firmware never compares hours, minutes or dates, whatever its manual says.
instruction-blind = Runs a motor one way when the input reaches a level, and the other way when it falls below. A run time of 0 never stops it.
instruction-pid = A PID regulator that keeps its terms in four variables. There is no limit on them, and no pulse-width output.
instruction-dimmer = A two-button dimmer: short presses switch on and off, and holding for a second ramps.
instruction-bus-read = Reads registers of another module into IRs, again and again. It needs HR2908 = 1; HR2906 is 5 if nobody answers.
instruction-bus-write = Writes a value to another module, again and again. It needs HR2908 = 1; HR2906 is 5 if nobody answers.
instruction-bus-toggle = Sends “on” and “off” by turns to another module, each time the input reaches a level. It needs HR2908 = 1.
instruction-arithmetic = Arithmetic on whole numbers. The manual is vague on the last two operations; they are taken to add to and subtract from the result.
instruction-bits = Bit operations.
instruction-move = Copies a value, on every pass.
instruction-min = The lesser of two values.
instruction-average = The mean of two values.
instruction-max = The greater of two values.
instruction-power = A whole number raised to a power.
instruction-root = The square root of a whole number, or 0 for a negative one.
instruction-clamp = Keeps a value between two constants, given in either order.
instruction-formula = Works out k × x / n + b, k / n / x + b, or (x + b) × k / n. A divisor of 0 counts as 1.
instruction-follow = Copies the input whenever the output differs from it. Inverted, it copies 1 minus the input.
instruction-unused-bus-read = For modules with a second port. On these it does nothing.
instruction-unused-bus-write = { instruction-unused-bus-read }

## Quirks

invert-reads = “invert” gives 1 minus its { $side ->
        [first] first
        *[second] second
    } argument.
no-powers = “pow” and “sqrt” do not work: they give { $copies ->
        [true] their first argument
        *[false] 0
    }.
no-float = FLOAT does nothing at all.
float-copy-reads = “fcopy” copies its { $side ->
        [first] first
        *[second] second
    } argument.
float-power-of-itself = “fpow” raises its first argument to itself, and ignores the second.
select-out-of-range = { $rule ->
        [first] An index out of range picks the first value.
        *[last-or-junk] An index that is too high picks the last value, and a negative one gives junk.
    }
threshold-rule = { $rule ->
        [centred] It switches on half a band above the level, and off half a band below.
        [at-level] It switches on at the level, and off a whole band below.
        *[above-level] It switches on just above the level, and off a whole band below.
    }
ignores-second-comparison = The second comparison is ignored.
else-writes-variable = While the condition is false, a jump with an else value writes the IR that has the slot's number.
returns-to-slot-one = It always goes to slot 1, not back to the call.
key-number-is-type = The input's number is ignored: any Co means Co1, any DI means DI2, any HR means HR3 and any IR means IR4.
key-released-is-one = It takes 1 as released, while this model's open inputs are taken to read 0.
holds-measure-time = Its time also runs from power-on, instead of counting as over by then.
schedule-jumps-repeat = A jump or call is made on every pass during the matching second.
pid-rule = { $rule ->
        [gated] I and D are computed on every pass for “cycle” + 1 tenths of a second, and then rest as long.
        [thousandths] The gains are divided by 1000 as whole numbers, “cycle” is ignored, and I grows on every pass.
        *[per-cycle] It computes once every “cycle” seconds.
    } The coil is on while the result is { $coil } or more away from 0, on either side.
dimmer-keys = A key counts as pressed while it { $zero ->
        [true] reads 0
        *[false] does not read 0
    }.
jump-lands-on = The jump is out of range, and lands on slot { $slot }.

## Conversion

no-equal = No equal: { $cause }
gains-quirk = On { $model }: { $quirk }
loses-quirk = Before, on { $model }: { $quirk }
register-missing = { $register } is not among the registers of { $model }.
register-differs = { $register } was “{ $before }”, and becomes “{ $after }”.
setting-missing = { $model } has no setting like “{ $name }”.
reading-differs = { $register } will read otherwise for the same signal: its ADC switch, its scaling or its threshold is set otherwise there.
polarity-assumed = Contacts are turned round, because { $model } is taken to read { $zero ->
        [true] 0
       *[false] 1
    } while a button is pressed. That has not been observed, so check it on the module.
gains-warning = A new warning: { $cause }
input-reversed = { $register } reads the other way round: { $zero ->
        [true] 0
        *[false] 1
    } while pressed.
coil-reads-level = On { $model } alone, a program that reads { $register } gets the level instead of 0 or 1.
year-digits = { $register } gives the year in { $two ->
        [true] two
        *[false] four
    } digits.
slot-words-move = { $register } is a word of a slot, and the two models lay their slots out differently.
pointer-unchecked = Which register this reaches is known only as it runs. Check that it means the same there.
