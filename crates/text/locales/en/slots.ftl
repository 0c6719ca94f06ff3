## The table

slots = Slots
slots-meaning = Meaning
slots-words = Words
slots-comment = Comment
slots-have-errors = The code has errors, so its slots are not known. Mend them in the Code tab, or undo the last change.
slots-empty = Empty
slots-end-of-pass = Ends the pass, before the subroutines
slots-storage = Stored variables
slots-wait = power-on wait
slot-add = Add
slot-edit = Edit
slot-insert = Insert above
slot-copy = Copy
slot-up = Move up
slot-down = Move down
slot-delete = Delete
undo = Undo
redo = Redo
slot-not-changed = The slots stay as they were
no-statement-there = There is no statement there.
slot-is-data = The program keeps values in the words of slot { $slot }, and this would put other words there.
    .hint = Change the lines that use those registers first.
would-not-build = { $cause }
slot-has-no-form = These words are not a valid instruction, so they have no form. Change them in the code.

## The form

slot-title = Slot { $slot }
slot-new-title = New slot { $slot }
slot-instruction = Instruction
slot-spelling = Kind
slot-apply = Apply
choice-other = Type a value…
choice-typed = { $label }: typed
choice-text = { $text }
choice-start = the start of the next pass
choices-names = Names in the program
choices-constants = Constants
choices-co = Coils
choices-di = Digital inputs
choices-hr = Holding registers
choices-ir = Input registers
choices-tim = Timers
choice-comparison = { $code ->
        [0] equals
        [1] differs from
        [2] is above
        [3] is below
        [4] is at least
        [5] is at most
        [6] is 0
        [7] both are not 0
        *[8] either is not 0
    }
choice-action = { $verb ->
        [goto] jump
        [call] call
        *[write] write a value
    }
choice-days = { $days ->
        [Mon-Fri] weekdays
        [Sat-Sun] the weekend
        [Mon] Monday
        [Tue] Tuesday
        [Wed] Wednesday
        [Thu] Thursday
        [Fri] Friday
        [Sat] Saturday
        [Sun] Sunday
        *[Mon-Sun] every day
    }
part-number = Its number
part-comparison = Comparison
part-right = Compared with

## Fields

field-a = Value a
field-action = Action
field-at = Level
field-b = Value b
field-band = Band
field-close = Closing relay
field-coil = Relay
field-condition = Condition
field-count = How many registers
field-counter = Counter
field-cycle = Cycle
field-d = Register for D
field-day = Day
field-days = Days of the week
field-delay = Delay
field-down = Down button
field-duration = For how long
field-element = Kind of register
field-every = Period
field-exit = Slot after the loop
field-first-condition = First condition
field-from = From
field-hold = Hold time
field-hour = Hour
field-i = Register for I
field-if0 = Value for 0
field-if1 = Value for 1
field-if2 = Value for 2
field-if3 = Value for 3
field-index = Chosen by
field-input = Input
field-invert = Invert (0 or 1)
field-k = Multiplier
field-kd = Gain D
field-ki = Gain I
field-kind = Code of the kind
field-kp = Gain P
field-long = Relay for a long press
field-mask = Register of bits
field-max = Highest
field-measured = Measured value
field-min = Lowest
field-minute = Minute
field-mode = Code of the mode
field-n = Divisor
field-off = Value for off
field-on = Value for on
field-open = Opening relay
field-otherwise = Otherwise
field-out = Write to
field-p = Register for P
field-period = Period
field-r2 = Word R2
field-r3 = Word R3
field-r4 = Word R4
field-r6 = Word R6
field-r7 = Word R7
field-remote = Register of the other module
field-rest = Value for any other
field-result = Register for the result
field-run = Run time
field-second = Second
field-second-condition = Second condition
field-short = Relay for a short press
field-slot = Slot
field-target = Set point
field-time = Time of day
field-timer = Timer
field-to = To
field-unit = Its address
field-up = Up button
field-value = Value
field-x = Input

## Instructions in a list

title-nothing = nothing
title-compute = work out a value
title-formula = scale a value
title-clamp = keep within bounds
title-write-indexed = write to a table
title-read-indexed = read from a table
title-loop = loop
title-select = choose a value
title-if = act on a condition
title-if-call = call on a condition
title-if-and = act on both of two conditions
title-if-or = act on either of two conditions
title-goto = jump
title-call = call a subroutine
title-return = return from a subroutine
title-threshold = switch at a level
title-inverse-threshold = switch off at a level
title-follow = follow an input
title-toggle = switch over at each press
title-toggle-dimmer = one-button dimmer
title-key = short and long press
title-timer = act once a period
title-schedule = act by the clock
title-schedule-by-second = act once a minute
title-blind = drive a blind
title-pid = PID control
title-dimmer = two-button dimmer
title-bus-read = read another module
title-bus-write = write to another module
title-bus-toggle = switch another module

## The kinds of an instruction

kind-when = Once, when the condition comes true
kind-if = On every pass, while the condition holds
kind-when-else = Once when it comes true, and another value while it is false
kind-if-else = One value while it holds, and another while it does not
kind-by-numbers = By its raw numbers
kind-plain = Plain
kind-invertible = Can be inverted
kind-with-coil = Switches a coil too
kind-invertible-with-coil = Can be inverted, and switches a coil too
kind-with-level = With its own level
kind-with-level-and-coil = With its own level, and switches a coil too
kind-with-level-and-delay = With its own level and a delay
kind-hold-writes = A long press writes a value
kind-hold-clears = A long press clears bits
kind-hold-sets = A long press sets bits
kind-monthly = Every month
kind-weekly = On days of the week
kind-daily = Every day
kind-hourly = Every hour
kind-minutely = Every minute
kind-off = Never
kind-coil = A coil (Co)
kind-discrete = A digital input (DI)
kind-holding = A holding register (HR)
kind-input = An input register (IR)
kind-scale = Scale
kind-scale-inverse = Scale the inverse
kind-shift-and-scale = Shift, then scale
kind-copy = Copy a value
kind-not = Flip every bit
kind-increment = Count up by one
kind-decrement = Count down by one
kind-add = Sum
kind-subtract = Difference
kind-multiply = Product
kind-divide = Quotient
kind-remainder = Remainder
kind-add-to = Add to the result
kind-subtract-from = Take from the result
kind-and = Bits that are in both
kind-or = Bits that are in either
kind-xor = Bits that are in only one
kind-shift-left = Shift the bits left
kind-shift-right = Shift the bits right
kind-invert = One minus a value
kind-power = Power
kind-root = Square root
kind-min = The smaller of two
kind-average = The average of two
kind-max = The larger of two
kind-limit = Keep between two bounds
kind-abs = Without the sign
kind-real-copy = Copy a value
kind-sin = Sine
kind-cos = Cosine
kind-tan = Tangent
kind-asin = Arcsine
kind-acos = Arccosine
kind-atan = Arctangent
kind-sinh = Hyperbolic sine
kind-cosh = Hyperbolic cosine
kind-tanh = Hyperbolic tangent
kind-exp = Exponential
kind-ln = Natural logarithm
kind-log10 = Decimal logarithm
kind-real-power = Power
kind-real-root = Square root
