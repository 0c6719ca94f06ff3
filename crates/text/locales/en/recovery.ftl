## What may be left of a cut upload

may-be-mixture = This module is stopped, so its slots may be a mixture of two programs, left by an upload that was cut off.
    .hint = This computer has no record of one. If the module was stopped on purpose, nothing is wrong.
is-stopped = This module's scenarios are switched off, so its buttons may do nothing.
    .hint = If nobody did that on purpose, an upload from another computer may have been cut off. Upload its program again.
holds-remains = The last upload to this module was cut off, and its slots are not one whole program.
    .hint = Finish that upload, or go back to the previous program.
holds-whole-after-cut = The last upload to this module was cut off. Its slots are one whole program, but that may be stopped now or after a power cut.
    .hint = Finish that upload, or go back to the previous program.
source-may-be-mixture = Doubtful: read from a stopped module, this may be a mixture of two programs. Check it before you upload it.
backup-is-doubtful = Doubtful: the module was stopped, so this may be a mixture of two programs, left by an upload that was cut off.
backup-may-be-mixture = This backup is of a stopped module, and may be a mixture of two programs. The module stays stopped.
enables-stopped-slots = The module is stopped, and has these slots already. If you read them from it, they may be a mixture of two programs, and this would start it.
starts-stopped-module = The module is stopped, perhaps on purpose, and this would start it.
starts-unchecked-slots = This starts whatever the slots hold. After an upload that was cut off, that may be parts of two programs.
    .hint = If you are not sure what the module holds, upload its program instead.
hide-until-connected = Hide until it is connected
puts-settings-back = An upload that was cut off has changed these settings, and they are put back: { $registers }.
started-again = The module started again by itself in the middle of the upload.
    .hint = It has probably lost its power for a moment. Check its supply, then upload again.
may-run-mixture = The module could not be stopped again, and may be running parts of two programs.
    .hint = Upload again at once, or switch it off until you can.

## How an upload ends

uploaded-but-idle = The program is uploaded, verified and saved. { $why }
restored-but-idle = The backup is restored, verified and saved. { $why }
already-there-but-idle = The module already holds this, so nothing was written. { $why }
idle-as-held = Slot 0 jumps to itself, so no other slot runs.
perhaps-not-running = HR2691 is 0, which stops the scenarios if this firmware has that register.

## The record of uploads

record-is-unknown = The record of earlier uploads to this module cannot be read. { $cause }
    .hint = So there may be an earlier program, or an upload that was cut off, that is not known here.
record-is-damaged = It is damaged, or a newer Scenarist wrote it. The next upload keeps a copy of it, and starts a new one.
record-out-of-reach = The storage refused ({ $detail }).
cannot-update-record = The record of this upload could not be updated ({ $detail }).
    .hint = Free some space, or allow storage.
record-outdated = The upload itself is done and verified, but it is still on record as cut off.
    .hint = When that is next offered, finish it.
record-is-of-twin = The uploads on record for this serial number were made at { $place }, and seem to have gone to another module. They are not offered for this one.
changed-since-last-upload = The module does not hold what was last uploaded from here. Another tool has changed it, or it is another module, and this backup may not be its own.

## A change of address

will-move = The module answers at { $now }. After its next restart it will be at { $next }.
found-elsewhere = A change of address was cut off. Nothing answers at { $asked }, and the module was found at { $found }.
may-have-moved = The module is at { $from } or at { $to }, and its next restart may take it to the second.
    .hint = Both are on record. Connect again at either, and both are tried.
moves-first = The module has a new address that waits for a restart. So it first restarts and moves to { $next }, and is uploaded to there.
would-be-lost = An upload restarts the module, and it would come back at { $next }, out of reach. Nothing was written.
    .hint = Set its address again first: under Module, on the Address or the Network page, or by restoring a backup.
would-share-address = The module has a new address that waits for a restart, and something else answers at unit { $unit } already. Nothing was written.
    .hint = Set its address again first, under Module, on the Address page.
only-address-changed = The program was not changed, but the address may have been.
