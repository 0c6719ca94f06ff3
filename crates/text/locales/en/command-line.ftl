cannot-read = Cannot read { $file }: { $detail }
cannot-write = Cannot write the result: { $detail }
cannot-serve = Cannot serve: { $detail }
file-has-no-tests = { $file } has no tests.
confirm-upload = Write this to the module?
confirm-parity = Write this format all the same? If not, the module keeps the one that it has.
yes-or-no = [y/N]

## Writing a file

output-is-input = { $file } is what this command reads, so the result cannot go there.
    .hint = Give -o another name.
output-folder-is-missing = Cannot write { $file }: its folder does not exist.
output-is-a-folder = Cannot write { $file }: it is a folder.
output-is-read-only = Cannot write { $file }: it is read-only.
output-exists = Cannot write { $file }: it exists already.
    .hint = To replace it, put -o before its name.
output-not-written = { $file } was not written, because of these errors.
output-is-one-file = -o takes the result for one file.
    .hint = To change several files, use --write.
output-given-twice = Name the backup file once, with -o or without.
input-is-empty = { $file } is empty.
input-is-not-a-file = { $file } is not an ordinary file, so it cannot be changed.
input-has-changed = { $file } has changed since this command read it, and is left as it now is.
    .hint = Run the command again.

## Projects

file-is-a-backup = { $file } is a backup of one module, and neither a program nor a project.
    .hint = “scenarist restore” writes it to a module.
file-is-a-project = { $file } is a project, and one module's source is needed here.
    .hint = “scenarist project FILE MODULE -o NEW_FILE” takes one out.
module-needs-a-project = --module picks a module of a project, and this command has no project file.
module-is-needed = This command takes one module of a project.
    .hint = Add --module with one of these names: { $names }
list-has-no-such-module = The table has no module called “{ $name }”.
modules-are = The project has: { $names }
project-has-no-modules = { $file } has no modules.
project-tests-label = project tests
project-not-rewritten = { $file } is laid out in a way that cannot be changed without loss, and is left as it is.
    .hint = Open it in the page, and download it again.
tests-need-all-modules = { $file }: not run, because they need the other modules, and one of those has errors.
project-has-addresses = A project has an address for each module, so --unit, --baud and --format go only with --module.
project-has-models = Here the model comes from the program, so --model and --registers do not apply.
option-needs-a-project = { $option } is for a project file.
emulated-at = { $model }, at unit { $unit }
pinned-in-file = The address of each parameter is now written in { $file }, so that no later edit moves it.
export-needs-pins = Nothing was exported, because the parameters could not be pinned, and their addresses might move.
    .hint = Export a copy that can be changed, and keep that copy.
parameters-are-unpinned = Some parameters have no fixed address, so a later edit may move them.
    .hint = Before another system comes to use them, run “scenarist pin”.

## The whole bus

bus-is-needed = Say where the bus is, with --port, --tcp, --rtu-tcp or --http.
http-is-one-module = --http reaches one module only.
    .hint = Add --module, or use --tcp.
bus-has-errors = Nothing was uploaded, because the project has errors.
bus-as-in-file = As in the file
bus-has-no-address = No address in the project
bus-has-no-program = Answers, and the file has no program for it
bus-backed-up = Backed up
bus-not-backed-up = Not backed up
bus-uploaded = Uploaded, verified and saved
bus-not-uploaded = Not uploaded
bus-upload-failed = The upload failed
bus-swap-left-alone = It is not the module that the project knows, so it is left alone.
    .hint = If it is a replacement, upload with --accept-swapped.
bus-settings-change = Its settings will be set as in the project. If they were changed on purpose, run “scenarist backup” first.
bus-partner-is-left-out = It works with “{ $other }”, which is not being uploaded. { $status }.
    .hint = If a parameter or a terminal has moved, the master will use the wrong place until both are as in the project.
bus-partly-uploaded = Only a part of the project is uploaded, so the master and the modules that it names may not agree.
    .hint = Upload again soon. What is done will be passed over.
bus-master-may-collide = “{ $name }” sends requests of its own on this bus, and they can collide with ours.
    .hint = --pause-master stops them while the bus is read.
confirm-upload-all = Upload to { $names }?
    .hint = They are written one by one, and most restart, so outputs may go off. A bus master is paused meanwhile. A failed upload stops the rest.
