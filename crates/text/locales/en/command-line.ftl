cannot-read = Cannot read { $file }: { $detail }
cannot-write = Cannot write the result: { $detail }
cannot-serve = Cannot serve: { $detail }
file-has-no-tests = { $file } has no tests.
confirm-upload = Write this to the module?
confirm-parity = Write this format all the same? If not, the module keeps the one that it has.
yes-or-no = [y/N]
