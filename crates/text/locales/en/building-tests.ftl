## Errors in the tests of a whole building

expected-module = “{ $command }” needs the name of a module.
    .hint = For example: { $command } Lights{ $rest }
expected-on-or-off = “power” needs “on” or “off” after the module's name.
    .hint = For example: power { $module } off
only-tests-here = Only “test” blocks and “never” lines can stand here.
    .hint = A command goes between the braces of a test. A program goes in its module.
name-needs-module = Which module's “{ $name }” is this?
    .hint = Put the module's name and a full stop before it.
period-needs-module = There is no telling by which module's clock this goes.
    .hint = “during” takes the clock of the first module that the condition names, so name one.
needs-one-name = Only one name can stand here, with nothing else.
    .hint = For example: set Heating.floor = 20°C
step-needs-one-module = “step” counts the slots of one module, so it belongs in that module's own tests.
    .hint = To let the whole building run, write: wait 1s

keyword-unplug = Takes a module off the bus. It runs on, but hears nothing and answers nobody.
keyword-plug = Puts a module back on the bus.
keyword-power = Switches one module's power off or on: power Lights off

## The project's page

building-tests-title = Tests of the whole building
building-tests-lead = A test presses buttons and sets sensors in the simulator, and checks what all the modules do together. Real modules are not touched.
building-tests-editor = Text of the building's tests
building-tests-start = Write a first test
building-tests-history = Earlier versions of the tests
building-tests-history-empty = Versions appear here as you edit the tests.
building-tests-none = No tests yet. A “never” line is checked while a test runs.
building-tests-need-modules = Tests run once the errors in these modules are mended:
tests-need-other-modules = These tests run in the whole building, so they wait until the errors in the other modules are mended.
building-tests-commands = Commands
building-tests-no-renaming = Rename it in its module, and the tests will follow.
starter-test-name = nothing switches on by itself
starter-test-next = To try a button, remove each # below.

## The example project

example-house = A whole house
welcome-house = Open the example house
welcome-house-note = Five modules that work together: lights, heating and a garden. It opens as a project of its own.
example-house-opened = The example house is open as a new project. Any project of your own is under “{ all-modules }”, “{ other-project }”.
