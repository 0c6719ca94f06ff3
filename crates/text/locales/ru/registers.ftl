unit-s = с
unit-ms = мс
unit-h = ч
unit-byte = байт
unit-us = мкс
unit-hz = Гц
unit-percent = %
register-variable = Переменная
register-variable-window = Те же IR0–IR999, доступные для записи по Modbus
register-flag = Флаг
register-stray-coil = Несуществующий выход: программа попадёт в постороннюю область памяти
register-timer = Таймер обратного отсчёта
register-timer-window = Те же Tim0–Tim15, доступные по Modbus
register-program = Сценарии
register-address = Адрес Modbus
register-port-settings = Скорость и формат порта
register-mode = Режим: 0 — стоп, 1 — программа, 2 — кнопки, 3 — выключатели
register-save = Циклы записи во Flash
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
register-flash-cycles = Число перезаписей Flash-памяти
register-ac-switchings = Переключения реле на переменном токе
register-dc-switchings = Переключения реле на постоянном токе
register-settings-size = Объём настроек
register-relay = Реле { $n }
register-relay-mask = Все реле, по биту на каждое
register-contact = Вход { $n }
register-contact-mask = Входы с 1 по 8, по биту на каждый
register-input-state = Вход { $n } в виде 0 или 1
register-unfilled-input = Состояние входа, которое эта прошивка не заполняет
register-input-threshold = Порог АЦП для IR21–IR28: выше него — 1; при отрицательном пороге — наоборот
register-adc = Вход { $n }: отсчёт АЦП
register-adc-off = Входы с выключенным АЦП: они считают импульсы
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
register-counter-slowdown = Замедление счётчиков для защиты от дребезга
register-clear-counters = Запись числа 2860 обнуляет все счётчики
register-frequency = Вход { $n }: частотомер
register-frequency-period = Вход { $n }: период измерения
register-scaled-frequency = Вход { $n }: частотомер после пересчёта
register-frequency-k = Вход { $n }: множитель частотомера
register-frequency-n = Вход { $n }: делитель частотомера
register-unlisted = Нет в руководстве
register-undocumented-setting = Недокументированная настройка
register-stored-variable = Сохраняемая переменная
register-i2c-error = Ошибка микросхемы на плате; 0 — ошибок нет
register-supply-voltage = Напряжение питания
register-relay-on-time = Время замыкания контактов реле
register-relay-off-time = Время размыкания контактов реле
register-channel = Канал { $n }: включение
register-level = Канал { $n }: уровень
register-output-level = Канал { $n }: достигнутый уровень
register-master-switch = Общий выход
register-master-level = Общий уровень всех каналов
register-ramp-time = Канал { $n }: время одного шага уровня
register-sweep-mode = Канал { $n }: 0 — нормальный режим, 1 — увеличение, 2 — уменьшение, 3 — циклически
register-sweep-time = Время одного шага при увеличении и уменьшении
register-invert-outputs = Инверсия всех каналов
register-load-type = Нагрузка: 0 — постоянный ток, 1 — ёмкостная, 2 — индуктивная
register-output-period = Период выходного сигнала
register-pwm-frequency = Частота ШИМ
register-pwm-range = Уровень, равный полной мощности
register-unwired-input = Вход без клеммы
register-sensor = Датчик { $n }
register-bus-start = Ведущий: запись 1 отправляет запрос
register-bus-unit = Ведущий: адрес модуля
register-bus-function = Ведущий: функция Modbus
register-bus-register = Ведущий: номер регистра
register-bus-value = Ведущий: число регистров или записываемое значение
register-bus-result = Ведущий: куда поместить ответ (0 — в IR20, 1 — в IR21 и т. д.)
register-bus-error = Ведущий: 0 — нет ошибки, 1–4 — код ошибки Modbus, 5 — нет ответа
register-bus-status = Ведущий: 0 — готов, 1 — передача, 2 или 3 — приём
register-bus-master = Режим ведущего (Master)
register-ip-address = IP-адрес, часть { $n }
register-ip-mask = Маска подсети, часть { $n }
register-ip-gateway = Шлюз, часть { $n }
register-allowed-client = Разрешённый IP-адрес { $n }
register-ipv6-address = Адрес IPv6, часть { $n }
register-reset-logins = Запись сбрасывает логины и пароли
register-login-1 = Логин 1
register-password-1 = Пароль 1
register-login-2 = Логин 2
register-password-2 = Пароль 2
choice-mode = { $value ->
        [0] Программа остановлена
        [1] Программа работает
        [2] Кнопки: вход N переключает выход N
        [3] Выключатели: выход N повторяет вход N
        *[other] { $value }
    }
choice-invert-outputs = { $value ->
        [0] Нет
        [1] Да
        *[other] { $value }
    }
