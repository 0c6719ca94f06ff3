## Words of the language

keyword-if = Acts on every pass while its condition holds.
keyword-when = Acts once, each time its condition becomes true.
keyword-else = Acts on every pass while the condition is false.
keyword-every = Acts at power-on, and then once in each period.
keyword-at = Acts once at a time of day, on every day or on the days given.
keyword-after = Acts once, this long after its condition last held.
keyword-since = The condition from which the time of “after” is counted.
keyword-for = Repeats its block for each number from the first to the last, all in one pass.
keyword-in = The first and the last number of a loop.
keyword-goto = Goes on at a label or a slot. “goto 0” ends the pass.
keyword-call = Runs a subroutine, and then goes on.
keyword-return = Leaves the subroutine.
keyword-let = Gives a name to a register, a constant or an expression. It takes no slot.
keyword-var = A variable, in a register that is free. A power cut resets it.
keyword-stored = A variable that survives a power cut and an upload. Write it seldom: flash wears out.
keyword-was = The earlier name of a stored variable, by which the module knows its value.
keyword-setting = A setting that the program needs. An upload writes it to the module.
keyword-sub = A subroutine: statements that run wherever “call” names them.
keyword-test = A check that runs in the simulator. It is not uploaded.
keyword-model = The module that this program is for.
keyword-peer = Another module on the simulated bus.
keyword-words = A slot as raw numbers, from R0 on.
keyword-spare = Sets words of the slot that its instruction does not use.
keyword-set = Writes a register. An input stays so until the next “set”.
keyword-wait = Pauses the block of an event, while the rest of the program runs on. In a test, it lets time pass.
keyword-expect = Fails the test unless the comparison holds.
keyword-clock = Sets the calendar clock.
keyword-step = Runs this many slots, with the clock standing still.
keyword-abs = The value without its sign.
keyword-average = Halfway between two values.
keyword-limit = The value, kept between two bounds.
keyword-max = The larger of two values.
keyword-min = The smaller of two values.
keyword-recently = 1 while the condition holds and for this long afterwards, and otherwise 0.

## Hover

hover-range = From { $low } to { $high }. { $kind ->
        [input] Set by the module.
        [stored] Kept in flash memory.
        [kept] Kept over a restart.
        *[volatile] Reset by a restart.
    }
hover-unit = One count is { $scale } { $unit }.
hover-place = { $kind ->
        [stored] Kept in { $register }, through a power cut and an upload.
        [counter] The loop's counter, in { $register }.
        *[variable] Kept in { $register }. A power cut resets it.
    } From -32768 to 32767.
hover-formula = Worked out anew wherever the name is used.
hover-starts = Starts at slot { $slot }.
hover-ticks = A timer counts this as { $ticks }.
hover-slots = This statement takes { $count } { $count ->
        [one] slot
        *[other] slots
    }:

## Renaming and formatting

nothing-to-rename = Only a name that the program defines can be renamed.
mend-before-renaming = Mend the errors first: a broken line could hide a use of the name.
not-a-name = “{ $name }” cannot be a name. Use letters, digits and _, and not a register or a word of the language.
rename-clashes = That name would break the program. { $cause }
format-code = Tidy up
format-hint = Lay the code out evenly (Ctrl+Shift+I or Shift+Alt+F)
cannot-format = Code with errors of grammar cannot be laid out. Mend them first.
not-formatted = { $file } is not formatted.
cannot-write-file = Cannot write { $file }: { $detail }
