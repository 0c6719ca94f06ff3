## The table

slots = Сценарии
slots-meaning = Что делает
slots-words = Параметры
slots-comment = Комментарий
slots-have-errors = В коде есть ошибки, поэтому показать сценарии нельзя. Исправьте ошибки на вкладке «Код» или отмените последнее изменение.
slots-empty = Пусто
slots-end-of-pass = Завершает проход перед подпрограммами
slots-storage = Сохраняемые переменные
slots-wait = ожидание входов
slot-add = Добавить
slot-edit = Изменить
slot-insert = Вставить выше
slot-copy = Копировать
slot-up = Переместить выше
slot-down = Переместить ниже
slot-delete = Удалить
undo = Отменить
redo = Повторить
slot-not-changed = Сценарии остались прежними
no-statement-there = В этом месте нет оператора.
slot-is-data = Программа хранит значения в регистрах сценария { $slot }, а после этого изменения там окажутся другие числа.
    .hint = Сначала измените строки, которые используют эти регистры.
would-not-build = { $cause }
slot-has-no-form = Эти параметры не образуют команду, поэтому открыть их в форме нельзя. Измените их в коде.

## The form

slot-title = Сценарий { $slot }
slot-new-title = Новый сценарий { $slot }
slot-instruction = Команда
slot-spelling = Вариант
slot-apply = Применить
choice-other = Ввести значение…
choice-typed = { $label }: ввод
choice-text = { $text }
choice-start = начало следующего прохода
choices-names = Имена из программы
choices-constants = Константы
choices-co = Реле и флаги
choices-di = Дискретные входы
choices-hr = Регистры хранения
choices-ir = Входные регистры
choices-tim = Таймеры
choice-comparison = { $code ->
        [0] равно
        [1] не равно
        [2] больше
        [3] меньше
        [4] не меньше
        [5] не больше
        [6] равно нулю
        [7] оба не равны нулю
        *[8] хотя бы одно не равно нулю
    }
choice-action = { $verb ->
        [goto] перейти
        [call] вызвать
        *[write] записать значение
    }
choice-days = { $days ->
        [Mon-Fri] будни
        [Sat-Sun] выходные
        [Mon] понедельник
        [Tue] вторник
        [Wed] среда
        [Thu] четверг
        [Fri] пятница
        [Sat] суббота
        [Sun] воскресенье
        *[Mon-Sun] каждый день
    }
part-number = Номер
part-comparison = Сравнение
part-right = С чем сравнить

## Fields

field-a = Значение a
field-action = Действие
field-at = Порог
field-b = Значение b
field-band = Гистерезис
field-close = Реле закрытия
field-coil = Реле
field-condition = Условие
field-count = Число регистров
field-counter = Счётчик
field-cycle = Цикл
field-d = Регистр для D
field-day = День
field-days = Дни недели
field-delay = Задержка
field-down = Кнопка «меньше»
field-duration = Длительность
field-element = Тип регистра
field-every = Период
field-exit = Сценарий после цикла
field-first-condition = Первое условие
field-from = От
field-hold = Время удержания
field-hour = Час
field-i = Регистр для I
field-if0 = Значение при 0
field-if1 = Значение при 1
field-if2 = Значение при 2
field-if3 = Значение при 3
field-index = Регистр выбора
field-input = Вход
field-invert = Инверсия (0 или 1)
field-k = Множитель
field-kd = Коэффициент D
field-ki = Коэффициент I
field-kind = Периодичность
field-kp = Коэффициент P
field-long = Реле при удержании
field-mask = Регистр с битами
field-max = Максимум
field-measured = Измеренное значение
field-min = Минимум
field-minute = Минута
field-mode = Код режима
field-n = Делитель
field-off = Значение для «выкл.»
field-on = Значение для «вкл.»
field-open = Реле открытия
field-otherwise = Иначе
field-out = Куда записать
field-p = Регистр для P
field-period = Период
field-r2 = Параметр R2
field-r3 = Параметр R3
field-r4 = Параметр R4
field-r6 = Параметр R6
field-r7 = Параметр R7
field-remote = Регистр другого модуля
field-rest = Значение в остальных случаях
field-result = Регистр для результата
field-run = Время хода
field-second = Секунда
field-second-condition = Второе условие
field-short = Реле при нажатии
field-slot = Сценарий
field-target = Уставка
field-time = Время суток
field-timer = Таймер
field-to = До
field-unit = Адрес получателя
field-up = Кнопка «больше»
field-value = Значение
field-x = Вход

## Instructions in a list

title-nothing = пустая команда
title-compute = вычисление
title-formula = формула
title-clamp = ограничение значения
title-write-indexed = запись в массив
title-read-indexed = чтение из массива
title-loop = цикл
title-select = выбор значения
title-if = действие по условию
title-if-call = вызов по условию
title-if-and = действие по двум условиям (И)
title-if-or = действие по двум условиям (ИЛИ)
title-goto = переход
title-call = вызов подпрограммы
title-return = возврат из подпрограммы
title-threshold = пороговое реле
title-inverse-threshold = инверсное пороговое реле
title-follow = выход равен входу
title-toggle = триггер
title-toggle-dimmer = диммер с одной кнопкой
title-key = нажатие и удержание
title-timer = действие по таймеру
title-schedule = действие по часам
title-schedule-by-second = действие раз в минуту
title-blind = управление жалюзи
title-pid = ПИД-регулятор
title-dimmer = диммер с двумя кнопками
title-bus-read = чтение из другого модуля
title-bus-write = запись в другой модуль
title-bus-toggle = переключение в другом модуле

## The kinds of an instruction

kind-when = Один раз, когда условие выполнилось
kind-if = На каждом проходе, пока условие выполняется
kind-when-else = Один раз, когда условие выполнилось; пока нет — другое значение
kind-if-else = Одно значение, пока условие выполняется, иначе другое
kind-by-numbers = Числами, как в регистрах
kind-plain = Обычный
kind-invertible = С инверсией
kind-with-coil = Переключает ещё и реле
kind-invertible-with-coil = С инверсией, переключает ещё и реле
kind-with-level = Со своим порогом
kind-with-level-and-coil = Со своим порогом, переключает ещё и реле
kind-with-level-and-delay = Со своим порогом и задержкой
kind-hold-writes = Долгое нажатие записывает значение
kind-hold-clears = Долгое нажатие сбрасывает биты
kind-hold-sets = Долгое нажатие устанавливает биты
kind-monthly = Каждый месяц
kind-weekly = По дням недели
kind-daily = Каждый день
kind-hourly = Каждый час
kind-minutely = Каждую минуту
kind-off = Никогда
kind-coil = Реле или флаг (Co)
kind-discrete = Дискретный вход (DI)
kind-holding = Регистр хранения (HR)
kind-input = Входной регистр (IR)
kind-scale = Масштабировать
kind-scale-inverse = Масштабировать обратную величину
kind-shift-and-scale = Сместить и масштабировать
kind-copy = Скопировать значение
kind-not = Инвертировать все биты
kind-increment = Увеличить на единицу
kind-decrement = Уменьшить на единицу
kind-add = Сумма
kind-subtract = Разность
kind-multiply = Произведение
kind-divide = Частное
kind-remainder = Остаток от деления
kind-add-to = Прибавить к результату
kind-subtract-from = Вычесть из результата
kind-and = Побитовое И
kind-or = Побитовое ИЛИ
kind-xor = Исключающее ИЛИ
kind-shift-left = Сдвиг битов влево
kind-shift-right = Сдвиг битов вправо
kind-invert = Единица минус значение
kind-power = Степень
kind-root = Квадратный корень
kind-min = Меньшее из двух
kind-average = Среднее из двух
kind-max = Большее из двух
kind-limit = Ограничить снизу и сверху
kind-abs = Модуль числа
kind-real-copy = Скопировать значение
kind-sin = Синус
kind-cos = Косинус
kind-tan = Тангенс
kind-asin = Арксинус
kind-acos = Арккосинус
kind-atan = Арктангенс
kind-sinh = Гиперболический синус
kind-cosh = Гиперболический косинус
kind-tanh = Гиперболический тангенс
kind-exp = Экспонента
kind-ln = Натуральный логарифм
kind-log10 = Десятичный логарифм
kind-real-power = Степень
kind-real-root = Квадратный корень
