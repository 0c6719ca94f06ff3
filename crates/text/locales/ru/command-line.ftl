cannot-read = Не удалось прочитать { $file }: { $detail }
cannot-write = Не удалось вывести результат: { $detail }
cannot-serve = Не удалось открыть псевдотерминал: { $detail }
file-has-no-tests = В файле { $file } нет тестов.
confirm-upload = Записать это в модуль?
yes-or-no = [д/Н]
