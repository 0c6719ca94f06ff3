functions = Функции
