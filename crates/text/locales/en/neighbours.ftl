## Names across modules

unknown-module = The project has no module called “{ $module }”.
    .hint = { $nearest ->
        [none] A program can name the other modules of its project. Write a space in a module's name as _.
        *[other] Did you mean { $nearest }?
    }
unknown-in-module = { $module } has nothing called “{ $name }”.
    .hint = { $nearest ->
        [none] You can name its inputs, outputs, parameters and variables.
        *[other] Did you mean { $nearest }?
    }
modules-share-name = More than one module of the project is called “{ $module }”.
    .hint = Give each module a name of its own.
names-own-module = { $module } is this very module.
    .hint = Write the name without “{ $module }.” before it. A module does not set its own clock.
named-module-has-errors = The program of “{ $module }” has errors, so its names cannot be used yet.
    .hint = Mend that program first.
module-has-no-address = “{ $module }” has no address, so no request can be sent to it.
    .hint = Give it one in All modules.
module-has-no-clock = { $module } has no clock that can be set.
    .hint = Take it out of this line.
modules-share-unit = “{ $module }” and “{ $other }” both have address { $unit }.
    .hint = Each module on a line needs an address of its own. Change one in All modules, and on the module itself.
speeds-differ = “{ $module }” is set to { $speed }, but “{ $other }” to { $other_speed }.
    .hint = A master and the modules that it names must have the same speed and format.
on-another-line = “{ $module }” and “{ $other }” are on different lines.
    .hint = A master reaches only the modules on its own RS-485 wires. Check how each is connected in All modules.
cannot-be-master = A { $model } cannot send requests to other modules: it has no master mode.
    .hint = Move this line to a module that can be a master, and name this module from there. These models can: { $others }.
card-needs-master = Only an Ethernet model, such as the DRM88ER, can switch or read another module.
second-master = “{ $other }” is a master on the same line, and a line can have only one.
    .hint = Their requests would collide. Move all lines that name other modules into one of the two.
circle-of-masters = “{ $module }” names this module in turn, so the masters form a circle.
    .hint = A line can have only one master. Let one module do all the reading and writing.
mixes-bus-requests = This sends a request by itself, but the program also names other modules.
    .hint = The two would be mixed up. Add the device to the project, and use its names here too.
out-of-reach = A module cannot read { $name } over the bus.
    .hint = A master speaks only standard Modbus RTU, with functions 1 to 6.
cannot-be-sent = { $name } can be read, but not written.
    .hint = You can write another module's outputs, parameters and variables.
remote-event = A press of { $name } may come and go between two readings.
    .hint = Let that module's own program act on the press, or keep it in a variable there and read that.
too-many-requests = A master can have at most { $most } different requests.
    .hint = Each value that is read or written is one, a sensor is two, and a clock is one or two. To switch many outputs, write one variable and let that module do the rest.
remote-is-unchecked = While { $name } cannot be read, the lines that use it do nothing, and their outputs stay as they are.
    .hint = Say what should happen then: if not { $name }.ok {"{"} … {"}"}
remote-is-driven = That module's own program works { $name }, so this write would be undone, or would get round an interlock.
    .hint = Write a variable or a parameter there instead, and let that program act on it.
remote-is-not-pinned = The address of “{ $name }” is not pinned, so an edit of { $module } may move it.
    .hint = Until both modules were uploaded again, this line would reach the wrong register. Upload { $module } first, or run scenarist pin.
slow-round = One round of all requests takes about { $milliseconds } ms, and a command may wait that long.
    .hint = Raise the line's speed, or name fewer values.

is-the-master = This module is the master of its line, and talks to: { $modules }. { $reads ->
        [0] It sends only when something happens.
        *[other] It asks twice a second, so the line is seldom quiet.
    } One round of all its requests takes about { $milliseconds } ms. Upload those modules first. Master mode is known only from the manual.
keyword-clocks = Keeps the clocks of other modules in step with this one's. They are set every ten minutes.
hover-module = A module of this project. This program can read and write its names.
hover-remote = { $register } of “{ $module }”. It is read twice a second, and .ok says whether the last reading came.

## Uploading a building

master-needs-upload = It needs a new upload: something that it names in another module has moved.
modules-do-not-fit = The modules of this project do not fit together. See line { $line } of “{ $name }”.
show-that-line = Show that line
named-by-master = “{ $name }” reads or writes this module. Its requests may collide with the upload. Upload all pauses it, and brings both up to date.
named-by-moved-master = Something that “{ $name }” names has moved. Until that module is uploaded too, it may read or write the wrong place here. Upload all does both in the right order.
master-not-paused = The master could not be paused, and would have disturbed the upload.
master-stays-paused = “{ $name }” is still paused, and sends nothing to the other modules
master-resumes-at-connection = Connect to that module from this browser, and its master mode is switched on again.
only-house-has-tests = This module has no tests of its own. Those of the whole house are under All modules.
master-mark = master
