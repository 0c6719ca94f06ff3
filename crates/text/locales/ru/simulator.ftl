fault = Остановка в сценарии { $slot }: { $cause }
    .hint = Настоящий модуль здесь обратится к посторонней области памяти, и его поведение станет непредсказуемым.
stray-read = чтение регистра { $register }, которого у модуля нет.
stray-write = запись в регистр { $register }, которого у модуля нет.
undefined-operand = чтение операнда неизвестного типа { $code }.
negative-index = у select отрицательный индекс { $index }.
stack-overflow = слишком много вызовов без возврата: { $depth }.
return-without-call = возврат без вызова.
unexpected = ожидалось { $subject } { $comparison } { $expected }, а получилось { $actual }
invariant-broken = это произошло через { $after } после начала теста
invariant-broken-in = в модуле { $module } условие «never» в строке { $line } выполнилось через { $after } после начала теста
fault-in = модуль { $module } остановился в сценарии { $slot }: { $cause }
    .hint = Настоящий модуль здесь обратится к посторонней области памяти, и его поведение станет непредсказуемым.
wiped = питание пропало, пока модуль сохранял настройки, и он включился с заводскими настройками и без программы
    .hint = Эта модель сохраняет настройки сразу после изменения сохраняемой переменной или настройки. На это уходит до 0,65 с.
hidden-state = { $part ->
        [fired] сработало
        [on] включено
        [armed] взведено
        [bit] выход
        [down] нажато
        [ticks] осталось тактов
        [open] открыто
        [stopped] остановлено
        [error] прошлая ошибка
        [gate] окно расчёта
        [lit] горит
        [rising] растёт
        *[level] уровень
    }

## Things

thing-room = Комната с отоплением
thing-floor = Тёплый пол
thing-blind = Жалюзи
thing-tank = Бак
thing-button = Кнопка с дребезгом
thing-daylight = Дневной свет
thing-parameter-heater = Нагреватель
thing-parameter-sensor = Датчик
thing-parameter-start = В начале, °C
thing-parameter-cold = Без нагрева, °C
thing-parameter-hot = При полном нагреве, °C
thing-parameter-inertia = Инерция
thing-parameter-up = Реле подъёма
thing-parameter-down = Реле опускания
thing-parameter-travel = Время хода
thing-parameter-top = Верхний концевик
thing-parameter-bottom = Нижний концевик
thing-parameter-pump = Насос
thing-parameter-low = Датчик на 20%
thing-parameter-high = Датчик на 80%
thing-parameter-fills = Насос наполняет за
thing-parameter-empties = Бак опустошается за
thing-parameter-input = Вход
thing-parameter-bounce = Длительность дребезга
thing-parameter-sunrise = Восход
thing-parameter-sunset = Закат
thing-parameter-noon = Показание в полдень
