panel-view = Что показывает панель
panel-house = Дом
panel-module = Модуль
panel-stepping = Шаги и шкала времени
panel-outputs = Свет и нагрузки
panel-blinds = Жалюзи
panel-contacts = Выключатели и контакты
panel-meters = Счётчики
panel-other-terminals = Остальные входы и выходы ({ $count })
panel-names-note = Названия и единицы взяты из открытой программы.
panel-state = { $name }: { $state }
panel-closed = замкнут
panel-open = разомкнут
panel-pressed = нажата
panel-released = не нажата
panel-unknown = нет данных
panel-hold = Кнопка нажата, пока вы её удерживаете
panel-press = { $press ->
        [long] Долгое
        [double] Двойное
        [pulse] Импульс
       *[short] Короткое
    }
panel-press-name = { $name }: { $press ->
        [long] долгое нажатие
        [double] двойное нажатие
        [pulse] один импульс
       *[short] короткое нажатие
    }
panel-slider = { $name }: ползунок
panel-blind = Жалюзи
panel-blind-unknown = положение неизвестно
panel-blind-motion = { $motion ->
        [up] поднимаются
        [down] опускаются
        [both] включены оба реле
        [unknown] направление неизвестно
       *[still] стоят
    }
panel-blind-estimated = Положение рассчитано по времени хода.
panel-blind-needs-run = Положение будет рассчитано по времени хода, когда жалюзи пройдут от края до края.
panel-blind-no-travel = Время хода вычисляет программа, поэтому рассчитать положение нельзя.
panel-parameters-of = { $target ->
        [real] в настоящем модуле
        [virtual] в виртуальном модуле
       *[simulator] только в симуляторе
    }
panel-parameters-note = { $target ->
        [real] Enter записывает значение в настоящий модуль, и оно там сохраняется.
        [virtual] Enter записывает значение в виртуальный модуль.
       *[simulator] Чтобы изменить их в модуле, подключите его и выберите над панелью.
    }
panel-parameter-set = Задать: { $name }
panel-parameter-writing = Проверка модуля и запись…
panel-parameter-written = Параметр «{ $name }» { panel-parameters-of } теперь { $value }.
panel-parameter-absent = В модуле нет этого параметра. Сначала запишите программу в модуль.
panel-other-program = Не изменено: в модуле другая программа или другая версия этой.
    .hint = Сначала запишите программу в модуль.
panel-program-stopped = Не изменено: программа в модуле остановлена.
    .hint = Чтобы запустить её, запишите программу в модуль.
