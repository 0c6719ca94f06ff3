cannot-read = Не удалось прочитать { $file }: { $detail }
cannot-write = Не удалось вывести результат: { $detail }
cannot-serve = Не удалось запустить сервер: { $detail }
file-has-no-tests = В файле { $file } нет тестов.
confirm-upload = Записать в модуль?
confirm-parity = Всё равно записать этот формат? Если нет, у модуля останется прежний.
yes-or-no = [д/Н]
