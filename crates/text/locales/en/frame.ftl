## The frame

project-menu = Project menu
fold-results = Fold the lower pane
unfold-results = Unfold the lower pane
module-views = Views of the module
phone-program = Program
phone-panel = Panel
module-has-errors = The program has errors
module-is-connected = Connected

## The start screen

welcome-title = How would you like to start?
welcome-lead = Scenarist sets up RazumDom modules. Choose what each button and relay does, try it on the screen, and upload it to the module. You need no programming.
welcome-template = Start from a template
welcome-template-note = A hall light, a bathroom, a heated floor or a blind, ready to be changed. Or an empty module.
welcome-read = Read my module
welcome-read-note = Connect a module, and see in plain words what it does. Reading does not change its program.
welcome-example = Look at an example
welcome-example-note = Press the buttons of a simulated module, and watch its lamps. You need no hardware.
welcome-file = Open a saved program or project…
other-ways-to-start = Other ways to start…

## Templates

template = Template
template-empty = Empty module
    .hint = You add the wiring and the functions.
template-hall = Hall light
    .hint = A button switches the light on and off.
template-bathroom = Bathroom
    .hint = A light, and a fan that starts after it and runs on.
template-floor = Heated floor
    .hint = A sensor and a heater, with a set point for the owner.
template-blind = Blind
    .hint = Two buttons raise, lower and stop it.
template-does-not-fit = This template does not suit the { $model }.
    .hint = Choose another model, or start from an empty module.

## First steps

guide-step = { $step ->
        [0] On the Functions tab, press “Add a function”, or change one that is there. Your work saves itself.
        [1] Try it on the panel: press a button or move a sensor, and watch the outputs. It is a simulator, so nothing real is switched.
        [2] Press Connect, and choose “Virtual module”. It needs no hardware.
        [3] Press Upload. You will see what changes before anything is written.
        *[other] That is all. For a real module, plug in a USB-RS485 adapter and choose it under Connect. Before you upload, save a backup file on the Module tab.
    }
