unit-s = с
unit-ms = мс
unit-h = ч
unit-byte = байт
register-variable = Переменная
register-variable-window = То же, что IR{ $index }
register-flag = Флаг
register-stray-coil = Не настоящий выход: для программы это чужая память
register-timer = Таймер обратного отсчёта
register-timer-window = То же, что Tim{ $index }
register-program = Ячейки программы
register-address = Адрес Modbus
register-port-settings = Скорость и формат порта
register-mode = Режим: 0 — стоп, 1 — сценарии, 2 — кнопки, 3 — выключатели
register-save = Запись сохраняет настройки, чтение даёт число сохранений
register-unsaved = Есть изменения после последнего автосохранения
register-restart = Запись перезапускает модуль
register-clock = Часы: { clock-part }
register-set-clock = Установка часов: { clock-part }
clock-part = { $index ->
        [0] число
        [1] день недели
        [2] месяц
        [3] год
        [4] час
        [5] минута
        *[6] секунда
    }
register-clock-trim = Поправка хода часов
register-revision = Версия прошивки, часть { $n }
register-debug-build = Отладочная сборка
register-type-id = Тип устройства
register-serial-number = Серийный номер, часть { $n }
register-board-button = Кнопка на плате
register-random = Случайное число
register-hours-run = Наработка
register-zero-crossing = Есть сетевое напряжение
register-flash-cycles = Число перезаписей флеш-памяти
register-ac-switchings = Переключения реле на переменном токе
register-dc-switchings = Переключения реле на постоянном токе
register-settings-size = Объём настроек
register-relay = Реле { $n }
register-relay-mask = Все реле, по биту на каждое
register-contact = Вход { $n }
register-contact-mask = Входы с 1 по 8, по биту на каждый
register-input-state = Вход { $n } в виде 0 или 1
register-input-threshold = Уровень АЦП, выше которого вход равен 1; минус инвертирует
register-adc = Вход { $n }: отсчёт АЦП
register-adc-off = Отключённые АЦП, по биту на каждый
register-averaging = Число усредняемых отсчётов АЦП
register-scaled = Вход { $n }: АЦП × K / N + B
register-scale-k = Вход { $n }: множитель K
register-scale-n = Вход { $n }: делитель N
register-scale-b = Вход { $n }: смещение B
register-calibration-channel = Калибровка: номер входа
register-calibration-value = Калибровка: истинное значение в точке { $n }
register-calibration-adc = Калибровка: отсчёт АЦП в точке { $n }
register-counter = Вход { $n }: счётчик импульсов
register-scaled-counter = Вход { $n }: счётчик после пересчёта
register-counter-divisor = Вход { $n }: делитель счётчика
register-counter-offset = Вход { $n }: смещение счётчика
register-counter-slowdown = Замедление счётчиков от дребезга контактов
register-clear-counters = Запись числа 2860 обнуляет все счётчики
register-frequency = Вход { $n }: импульсов за период
register-frequency-period = Вход { $n }: период измерения
register-scaled-frequency = Вход { $n }: частота после пересчёта
register-frequency-k = Вход { $n }: множитель частоты
register-frequency-n = Вход { $n }: делитель частоты
