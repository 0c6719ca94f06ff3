## Files

file-too-large = The file is larger than { $megabytes } MB, which is far more than such a file needs.
    .hint = Check that it is the right file.
damaged-text = Line { $line } has a damaged character.
    .hint = Retype it in a text editor, and save the file as UTF-8.
not-text = The file is not text, or it is damaged.
    .hint = Open a .scn file saved as UTF-8, UTF-16 or Windows-1251.

## Grammar

source-too-large = The text is larger than 2 MB, which is far more than a program needs.
    .hint = Check that the right text was pasted.
too-many-problems = There are more problems from here on.
    .hint = Mend the ones above to see them.
too-deep = Brackets or operators are nested more than 100 deep.
    .hint = Split this into several statements.
stray-character = “{ $text }” has no meaning here.
    .hint = Remove it. A comment starts with #.
bad-number = “{ $text }” is neither a number nor a time.
    .hint = Write it like 250, 0xFF, 300ms, 1.5s, 2min or 07:30.
fraction = { $text } has a fraction, and the module has whole numbers only.
    .hint = Count in smaller units, or add a unit: 21.5°C, 1.5s.
unclosed-text = The quotation mark is not closed.
    .hint = Add " before the end of the line.
unclosed-bracket = This { $open } is never closed.
    .hint = Add { $close } where it ends.
expected-symbol = “{ $symbol }” is missing here.
    .hint = Statements look like this: let lamp = Co1, or when DI1 == 0 {"{"} lamp = 1 {"}"}
expected-value = A value is missing here.
    .hint = Write a number, a register such as IR11, or a name.
expected-statement = A statement cannot start like this.
    .hint = Start with a register, a name, if, when or an instruction: Co1 = 1
expected-line-end = The statement should have ended before this.
    .hint = Start a new line, or put ; between two statements.
expected-name = A name is missing here.
    .hint = A name starts with a letter and is not a register: let lamp = Co1
expected-assignment = Nothing is done with { $text }.
    .hint = To give it a value, write { $text } = 1
assignment-in-condition = A single = assigns; it does not compare.
    .hint = Write == to compare.
reserved-word = “{ $word }” is a word of the language, so it cannot be a name.
    .hint = Choose another name, such as my_{ $word }.
only-in-test = “{ $word }” works only in a test.
    .hint = Put it inside test "name" {"{"} … {"}"}

## Models and names

no-model = The program does not say which module it is for.
    .hint = Add a first line such as: model { $example }
second-model = The model is already given on line { $line }.
    .hint = A file is for one module. Remove one of the two lines.
unknown-model = There is no model “{ $model }”.
    .hint = The nearest are { $nearest }.
unknown-name = “{ $name }” is not defined.
    .hint = { $nearest ->
        [none] Define it with a line such as: var { $name }
        *[other] Did you mean { $nearest }?
    }
name-taken = “{ $name }” is already defined on line { $line }.
    .hint = Give one of them another name.

## Instructions

unknown-instruction = There is no instruction or block “{ $name }”.
    .hint = { $nearest ->
        [none] To give a register a value, write it like Co1 = 1
        *[other] Did you mean { $nearest }?
    }
instruction-not-on-model = { $model } has no instruction for this.
    .hint = These models have one: { $others }.
wrong-arguments = “{ $name }” is not written like this.
    .hint = Write it as: { $spelling }
missing-argument = “{ $argument }:” is missing.
    .hint = Write it as: { $spelling }
unknown-argument = There is no “{ $argument }:” here.
    .hint = Write it as: { $spelling }
needs-several-slots = This does not fit in one slot, so it has no spare words.
    .hint = Put spare(…) on a statement of one slot, or on a line of its own: nop spare(R1: 5)
not-simple = Only one number, register or name can stand here.
    .hint = Work the value out on a line of its own, such as level = IR11 + 5, and use that variable.
needs-constant = The module takes only a fixed number here.
    .hint = Write a number, or a name defined as one: let limit = 250
needs-register = A register is needed here.
    .hint = Write one such as Co1 or IR500, or a name defined as one.
needs-space = The module takes only a { $space } register here.
    .hint = Write one such as { $space }1, or a name defined as one.
needs-time-of-day = A time of day is needed here.
    .hint = Write it like 07:30 or 07:30:15, up to 23:59:59.
needs-weekdays = Days of the week are needed here.
    .hint = Write them like Sat, Mon..Fri or Mon | Wed | Fri. After “at” and “during”, months such as May..Sep work too.
number-out-of-range = This number is out of range.
    .hint = Use one from { $low } to { $high }.
time-not-allowed = A time has no meaning here.
    .hint = Write a plain number. A time goes with a timer, as in Tim0 = 5s.
time-too-fine = The module cannot count this time exactly.
    .hint = Use a multiple of { $step }.
time-too-long = This time is too long for the module to count.
    .hint = The longest is { $longest }.
disagrees = This shares its place in the slot with “{ $other }”, and the two differ.
    .hint = Both branches must write one register, and paired values must be of one kind.

## Slots

no-such-slot = This module has no slot { $slot }; its last is { $last }.
    .hint = { $others ->
        [none] No model has that many. Use a lower number.
        *[other] Use a lower number. These models have it: { $others }.
    }
program-too-long = The program runs { $over } { $over ->
        [one] slot
        *[other] slots
    } past the module's { $slots }.
    .hint = Remove statements, or close the gaps that slot numbers leave.
slot-taken = Slot { $slot } is already taken by line { $line }.
    .hint = Give one of them another slot, and check the jumps that lead there.
no-such-word = A slot of this module has only the words R0 to R{ $last }.
    .hint = Remove this one. A spare word is written like spare(R9: 1).
word-in-use = R{ $word } is not spare: the statement already sets it.
    .hint = Remove it from spare(…).

## Tests

expected-test-name = A test needs a name in quotation marks.
    .hint = Write it as: test "a press lights the lamp" {"{"} … {"}"}
expected-command = This is not something that a test can do.
    .hint = A test has set, press, step, wait, clock and expect.
expected-comparison = “expect” needs a comparison.
    .hint = Write it as: expect Co1 == 1
expected-duration = “wait” needs a time with a unit.
    .hint = Write it like 200ms, 5s, 10min, 2h or 1d, with no space.
bad-date = This is not a real date and time.
    .hint = Write it as: clock 2026-01-05 06:59:58
no-such-register = { $model } has no { $register }.
    .hint = Check its number.

## Warnings

unlisted-register = { $register } is not among the registers of { $model }.
    .hint = Check its number. The module may drop a write to it, and a read may give junk.
writes-read-only = { $register } is set by the module, so this write will not last.
    .hint = Write to an output, or to a variable from IR500 to IR999.
jump-out-of-range = There is no slot { $slot }, so this jumps to the start of the program.
    .hint = Slots run from 0 to { $last }. Some firmware lands on slot 1 instead of 0.
off-on-cortex-m3 = The manual says that this function is switched off in modules with a Cortex-M3 processor.
    .hint = Try it on your module before relying on it.
does-nothing = This instruction does nothing on this model.
    .hint = It needs a module with a second port.
ifg-in-subroutine = Inside a subroutine, this call takes the next return for itself.
    .hint = If it is meant as a plain jump, the subroutine will return to the wrong place. Use when … {"{"} goto N {"}"}, or give what it calls a return of its own.

## The manuals' notation

bad-notation = This looks like the manual's notation, but does not follow it.
    .hint = The manual writes it as: { $sample }
notation-not-on-model = This is the notation for an instruction that { $model } does not have.
    .hint = These models have it: { $others }.

## Peers

unit-taken = There is already a peer at unit { $unit }.
    .hint = Give each peer an address of its own.
too-many-peers = The simulator takes at most { $most } peers.
    .hint = Keep the ones that this program talks to.
no-such-peer = There is no peer at unit { $unit }.
    .hint = Add a line such as: peer drm88r at { $unit }

## Backup files

not-a-backup = This is not a Scenarist backup.
    .hint = A backup's first line is: format = "scenarist-backup". A program alone is uploaded, not restored.
newer-backup = This backup has format version { $version }, from a newer Scenarist.
    .hint = Restore it with that one.
damaged-backup = The backup is damaged at line { $line }: { $detail }
backup-is-cut-short = The backup is cut short: it has no program.
bad-program-in-backup = Line { $line } of the backup's program has an error. { $cause }
bad-setting-in-backup = In the backup, { $register } is not a setting of its model, or its value does not fit a register.
