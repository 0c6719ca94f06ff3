## Failures

cannot-open = The port could not be opened ({ $detail }).
    .hint = Another program or tab may be using it: close that and try again. On Linux you may lack permission: join the dialout group.
unplugged = The adapter was unplugged.
    .hint = Plug it back in, and connect again.
no-reply = No reply from unit { $unit }.
    .hint = Check the module's power and the A and B wires, then the unit, baud rate and format. From the factory a module is at 9600 8N2, unit 1 or 34.
other-unit = Unit { $unit } is silent, but unit { $other } is talking.
    .hint = Try unit { $other }, and check that no other master is on the bus.
garbled = The replies are garbled.
    .hint = Check the baud rate and format, the wiring, and that no two modules share one address.
wrong-shape = The replies do not fit the requests.
    .hint = Check that no other master is on the bus.
refused = The device refused { $register }: { $code ->
        [1] it does not have that function
        [2] it has no such register
        [3] the value is not allowed
        [4] it has an internal fault
        [6] it is busy
        [10] the gateway has no path to it
        [11] it did not answer the gateway
        *[other] the reason is unknown
    } (exception { $code }).
    .hint = Check the unit and the model, then try again.
cancelled = Cancelled.
not-a-module = Unit { $unit } answers, but it is not a RazumDom module with scenarios.
    .hint = Check the unit: another device may have this address.
model-undecided = Reading cannot tell which model this is. It may be { $candidates }.
    .hint = Look at the module's label and manual, and name the model with --model.
not-that-model = This module is not a { $chosen }. It reads as { $candidates }.
    .hint = Check the unit, or choose that model.
other-model = The program is for { $program }, but the module is a { $module }.
    .hint = Connect the right module, or convert the program to this model.
does-not-fit = The program uses slot { $slot }, but this module's slot count is { $slots }.
    .hint = Shorten the program. Nothing was written.
not-stored = The module did not keep what was written at { $register }.
    .hint = Check the model and the wiring, then upload again.
not-saved = The module lost the change when it restarted.
    .hint = Upload again. If it happens again, the module's flash may be worn out.
not-restarted = The module did not restart.
    .hint = Switch its power off and on, then upload again.
not-back = The module has not answered since its restart.
    .hint = A new address or baud rate takes effect at a restart. Connect with the new settings, and upload again.

## What a failed upload leaves

untouched = Nothing in the module was changed.
maybe-stopped = The module's old program is whole, but it may be stopped.
    .hint = Upload again to get it running.
left-stopped = The module's scenarios are stopped, so that a half-written program cannot run. Its outputs no longer follow its inputs.
    .hint = Upload again to finish.
maybe-not-enabled = The new program is saved, but scenarios may be off now or after a power cut.
    .hint = Switch the module's power off and on, then upload again.

## Before and after an upload

not-running = The module's scenarios are not running (HR2691 = { $mode }).
will-restart = The module will stop its scenarios and restart. Meanwhile its buttons do nothing and a motor that is running keeps running. Its timers and variables go back to 0.
will-enable = Scenarios are switched off in this module. The upload switches them on.
replaces-mode = The inputs of this module now work its outputs directly, { $mode ->
        [2] as push buttons
        *[other] as switches
    } (HR2691 = { $mode }). After the upload only the program will.
clears-spare-words = These empty slots hold numbers that may be somebody's settings, and will be overwritten: { $slots }.
already-running = The module already runs this program. Nothing was written.
uploaded = The program is uploaded, verified, saved and running.

## Stages

identifying = Looking for the module…
reading = Reading the module…
stopping = Stopping scenarios…
writing = Writing slots…
verifying = Reading back…
saving = Saving…
restarting = Restarting the module…
enabling = Starting scenarios…
confirming = Checking that the module kept it…

## What is assumed of a module

unknown-revision = Firmware { $revision } has never been observed. It is assumed to behave like { $model }.
unobserved-firmware = Firmware { $revision } has never been observed. It is assumed to behave like { $model }.
    .hint = { $basis }
slot-count-differs = This module's slot count is { $slots }, where the simulator has { $expected }.
held-at-first-slot = Slot 0 jumps to itself, so no other slot runs. An upload was probably cut off, and the rest may be a mixture of two programs.
no-stop-switch = This model has no known switch for its scenarios, so it is held in slot 0 and restarts twice.
    .hint = One risk remains: a power cut just as slot 0 is stored could leave that slot damaged and let the rest run. Keep the power on.
