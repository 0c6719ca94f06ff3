cannot-read = Не удалось прочитать { $file }: { $detail }
cannot-write = Не удалось вывести результат: { $detail }
cannot-serve = Не удалось открыть псевдотерминал: { $detail }
file-has-no-tests = В файле { $file } нет тестов.
confirm-upload = Загрузить? [д/Н]
