functions = Функции
functions-have-errors = В коде есть строка, которую не удаётся разобрать, поэтому карточки не показаны. Исправьте её на вкладке «Код» или отмените последнее изменение.
functions-none = Модуль пока ничего не делает. Функция — это готовая задача, например свет или тёплый пол. Правило вы составляете сами: когда случится одно, сделать другое.
functions-add = Добавить функцию
functions-add-rule = Добавить правило
functions-search = Поиск функции
functions-none-found = Такой функции нет. Возможно, подойдёт правило.

## Wiring

wiring-title = Подключения
wiring-none = Пока ничего не подключено. Укажите, что стоит на каждой клемме, или добавьте функцию и выберите клеммы в ней.
wiring-show-free = Показать свободные клеммы ({ $count })
wiring-hide-free = Скрыть свободные клеммы
wiring-terminal = { $side ->
        [output] Выход
       *[input] Вход
    } { $number }
wiring-kind-of = { $terminal }: что подключено
wiring-name-of = { $terminal }: название
wiring-place-of = { $terminal }: перенести на другую клемму
wiring-figures = Настройки
wiring-nothing = Ничего
wiring-in-code = Используется в коде
wiring-simulated = В симуляторе
wiring-kind = { $kind ->
        [contact] Выключатель, контакт
        [button] Кнопка
        [ntc] Термистор
        [sensor] Датчик напряжения
        [pulses] Счётчик импульсов
        [channel] Диммер
       *[relay] Реле
    }
wiring-detail = { $detail ->
        [long] Длительность долгого нажатия
        [double] Пауза в двойном нажатии
        [r25] Сопротивление при 25 °C, Ом
        [beta] Коэффициент B
        [trim] Поправка
        [range] Диапазон точных показаний
        [from] Два напряжения
        [to] Что они означают
       *[each] Цена импульса
    }
new-terminal-name = { $kind ->
        [contact] { $role ->
            [motion] Движение
            [wet] Протечка
            [demand] Термостат
            [light] Выключатель света
            [switch_1] Выключатель
            [switch_2] Выключатель
            [switch_3] Выключатель
           *[other] Контакт
        }
        [button] { $role ->
            [up_button] Кнопка вверх
            [down_button] Кнопка вниз
            [reset] Кнопка сброса
           *[other] Кнопка
        }
        [ntc] Температура
        [sensor] { $role ->
            [humidity] Влажность
            [light] Освещённость
           *[other] Датчик
        }
        [pulses] Счётчик
        [total] { $role ->
            [yesterday] Расход за вчера
           *[other] Расход за сегодня
        }
       *[output] { $role ->
            [fan] Вентилятор
            [heater] Нагрев
            [boiler] Котёл
            [pump] Насос
            [valve] Клапан
            [alarm] Тревога
            [up] Жалюзи вверх
            [down] Жалюзи вниз
            [watering] Зона
            [lamp] Свет
            [dim] Свет
           *[other] Нагрузка
        }
    }
new-parameter-name = { $role ->
        [day] уставка
        [target] уставка
        [night] ночная уставка
        [weekend] уставка выходных
        [delay] задержка
        [wait] время работы
        [stays-open] задержка
        [stays-closed] задержка
        [stays-on] задержка
        [rises] порог
        [falls] порог
        [above] порог
        [below] порог
        [dim] яркость
        [run_on] выбег
        [mode] режим
        [start] начало
        [at] начало
       *[other] { $kind ->
            [switch] разрешение
           *[value] значение
        }
    }

## The owner's values, and the house's place

owner-values = Значения, которые меняет владелец
owner-values-note = Владелец меняет их на панели или пульте, не записывая программу заново. Если значение уже хранится в модуле, начальное его не заменит.
owner-value-unused = Это значение больше не нужно ни одной карточке и ни на что не влияет. Оно оставлено на случай, если его записывает другая система.
owner-first-value = Начальное
owner-lowest = Минимум
owner-highest = Максимум
owner-changes = Меняет владелец
owner-changes-field = { $label }: меняет владелец
place-title = Где находится дом
place-note = По этим данным рассчитываются восход и закат. Часы модуля должны идти по местному времени.
place-nearest-city = Ближайший город
place-figures = Широта, долгота, пояс UTC
place-elsewhere = Другое место
place-city = { $city ->
        [kaliningrad] Калининград
        [minsk] Минск
        [petersburg] Санкт-Петербург
        [krasnodar] Краснодар
        [nizhny] Нижний Новгород
        [kazan] Казань
        [samara] Самара
        [yekaterinburg] Екатеринбург
        [tashkent] Ташкент
        [almaty] Алматы
        [omsk] Омск
        [novosibirsk] Новосибирск
        [krasnoyarsk] Красноярск
        [irkutsk] Иркутск
        [vladivostok] Владивосток
       *[moscow] Москва
    }

## Cards

card-name = Название
card-own-name = Название карточки
card-edit = Изменить
card-done = Готово
card-discard = Отмена
card-copy = Копировать
card-up = Выше
card-down = Ниже
card-delete = Удалить
card-deleted = Карточка «{ $title }» удалена.
card-in-use = Действует
card-open-code = Открыть в редакторе
card-slots = { $count ->
        [one] { $count } сценарий
        [few] { $count } сценария
       *[many] { $count } сценариев
    }
card-slots-hint = Ещё несколько сценариев, общих для всех карточек, занимает опрос входов.
card-is-code = Эта часть написана кодом.
card-is-off = Отключена. Сценариев не занимает и выходами больше не управляет: после записи в модуль они могут остаться включёнными.
card-is-new = Карточка ещё не сохранена. Она попадёт в программу, когда вы заполните отмеченные поля.
card-is-waiting = Изменение попадёт в программу, когда вы заполните отмеченные поля.
card-left-out = На вкладке «Функции» есть карточка с незаполненными полями. Незаконченное в модуль не попадёт.
card-needs-location = Восход и закат зависят от того, где находится дом. Укажите это под карточками.
card-shares-output = Выходом «{ $name }» управляют и другие карточки: { $others }.
    .hint = Выполняется последняя команда. Если карточка управляет выходом постоянно, приоритет у неё.
card-numbered = «{ $title }» ({ $number }-я сверху)
card-choose = Выберите…
card-no-terminal = Подходящих свободных клемм нет
card-not-used = Не используется
card-every-day = Каждый день
card-offset-hint = например, -15 мин
card-free-terminals = Свободные клеммы
card-free-terminal = { $terminal } ({ $kind })
card-new-total = новый итог
card-new-switch = новый переключатель для владельца
card-quoted = «{ $name }»
card-owners-value = { $value } (меняет владелец)
card-sun = { $sun ->
        [sunrise] восход
       *[sunset] закат
    }
card-weekday = { $day ->
        [Mon] пн
        [Tue] вт
        [Wed] ср
        [Thu] чт
        [Fri] пт
        [Sat] сб
       *[Sun] вс
    }
card-always = { $state ->
        [on] всегда вкл.
       *[off] всегда выкл.
    }
card-joined = { $how ->
        [and] { $first } и { $next }
        [or] { $first } или { $next }
       *[next] { $first }, { $next }
    }

## Why a change was refused

card-is-gone = Программа за это время изменилась, поэтому ничего не сделано.
card-is-unfinished = Сначала заполните отмеченные поля.
card-value-is-wrong = { $cause }
card-needs-time = Введите число с единицей, например 30 с, 2 мин или 1 ч.
card-needs-time-of-day = Введите время, например 23:00, закат или восход + 30 мин.
card-needs-range = Введите обе границы, например 0 .. 100 %.
card-needs-place = Введите три числа с точкой в дробной части, например 55.75, 37.62, +3.
card-name-is-wrong = «{ $name }» не годится для названия. Допустимы буквы, цифры и пробелы, первой должна быть буква. Имя регистра, например Co1, не подойдёт.
card-name-is-taken = «{ $name }» в этой программе уже что-то означает. Добавьте ещё одно слово.
card-not-renamed = { $cause }
card-name-is-used = Название «{ $name }» ещё используется в строке { $line } кода. Сначала измените или удалите карточку или тест, где оно встречается.
card-would-break = Из-за этого появится ошибка в строке { $line } кода. { $cause }
card-would-be-code = От этого зависит правило в строке { $line } кода. Сначала измените или удалите его.
card-would-move-slots = Код ссылается на сценарии по номерам, а это изменение их сдвинет. Внесите его на вкладке «Код».
card-terminal-is-taken = Клемма { $number } уже занята.

## Rules

rule = Правило
rule-when = Когда
rule-only-if = Только если
rule-then = Тогда
rule-add-condition = Добавить условие…
rule-add-step = Добавить действие…
rule-remove = Убрать эту строку
rule-is-empty = Выберите событие и действие.
rule-checks-once = Условия проверяются только в этот момент. Если они выполнятся позже, правило не сработает.
rule-acts-at-power-on = Правило срабатывает и при включении питания, если это условие уже выполнено.
rule-needs-its-sensor = При обрыве датчика правило не срабатывает, поэтому не поручайте ему отключать нагреватель. Для этого есть функция «Зона отопления».
rule-sentence = { $start ->
        [time] По расписанию, { $when }
       *[event] Когда { $when }
    }{ $conditions ->
        [none] {""}
       *[other] , если в этот момент { $conditions }
    }: { $steps }.
clause-value = { $kind ->
        [output] Выход
        [button] Кнопка
        [contact] Контакт
        [sensor] Датчик
        [switch] Переключатель владельца
        [days] Дни
        [time] Длительность
        [clock] Время
        [from] С
        [until] До
        [offset] Раньше или позже на
       *[level] Уровень
    }
clause-title = { $form ->
        [short] Короткое нажатие
        [long] Долгое нажатие
        [double] Двойное нажатие
        [pressed] Кнопку нажали
        [released] Кнопку отпустили
        [closes] Контакт замкнулся
        [opens] Контакт разомкнулся
        [stays-closed] Долго замкнут
        [stays-open] Долго разомкнут
        [at] В заданное время
        [sunset] На закате
        [sunrise] На восходе
        [rises] Показание стало выше
        [falls] Показание стало ниже
        [comes-on] Выход включился
        [goes-off] Выход выключился
        [stays-on] Выход долго включён
        [closed] Контакт замкнут
        [open] Контакт разомкнут
        [is-on] Выход включён
        [is-off] Выход выключен
        [held] Кнопка нажата
        [dark] Тёмное время суток
        [daylight] Светлое время суток
        [between] В заданные часы
        [days] В заданные дни
        [above] Показание выше
        [below] Показание ниже
        [switch-on] Владелец включил
        [switch-off] Владелец выключил
        [on] Включить
        [off] Выключить
        [toggle] Переключить
        [dim] Задать яркость
        [wait] Подождать
       *[back] Подождать и вернуть
    }
clause-phrase = { $form ->
        [short] коротко нажата кнопка { $a }
        [long] долго нажата кнопка { $a }
        [double] дважды нажата кнопка { $a }
        [pressed] нажимают кнопку { $a }
        [released] отпускают кнопку { $a }
        [closes] замыкается контакт { $a }
        [opens] размыкается контакт { $a }
        [stays-closed] контакт { $a } замкнут уже { $b }
        [stays-open] контакт { $a } разомкнут уже { $b }
        [at] в { $a }{ clause-days }
        [sunset] на закате{ clause-offset }{ clause-days }
        [sunrise] на восходе{ clause-offset }{ clause-days }
        [rises] { $a } поднимается выше { $b }
        [falls] { $a } опускается ниже { $b }
        [comes-on] включается выход { $a }
        [goes-off] выключается выход { $a }
        [stays-on] выход { $a } включён уже { $b }
        [closed] контакт { $a } замкнут
        [open] контакт { $a } разомкнут
        [is-on] выход { $a } включён
        [is-off] выход { $a } выключен
        [held] кнопка { $a } нажата
        [dark] на улице темно
        [daylight] на улице светло
        [between] время в промежутке { $a } – { $b }
        [days] сегодня { $a }
        [above] { $a } выше { $b }
        [below] { $a } ниже { $b }
        [switch-on] переключатель { $a } включён
        [switch-off] переключатель { $a } выключен
        [on] включить { $a }
        [off] выключить { $a }
        [toggle] переключить { $a }
        [dim] задать для { $a } яркость { $b }
       *[wait] подождать { $a }
    }
clause-offset = { $a ->
        [none] {""}
       *[other] {" "}{ $a }
    }
clause-days = { $b ->
        [none] {" "}каждый день
       *[other] {" "}({ $b })
    }

## The library's functions. A hint has more words to find each by.

function-about = { $block ->
        [auto_on_off] Владелец оставляет выход в режиме «Авто» или включает и выключает его сам.
        [bathroom_fan] Вентилятор включается вслед за светом и работает ещё немного после него.
        [boiler_control] Котёл работает по запросу тепла, без частых пусков.
        [circulation_pump] Насос работает с выбегом, а раз в неделю включается, чтобы не закиснуть.
        [dusk_light] Лампа горит в заданные часы, например с заката до 23:30.
        [heating_zone] Температура пола или воздуха держится на уставке.
        [leak_shutoff] При протечке вода перекрывается до нажатия кнопки сброса.
        [meter_total] Импульсы счётчика суммируются за каждые сутки.
        [motion_light] При движении лампа загорается на заданное время.
        [one_button_dimmer] Нажатие переключает лампу, удержание меняет яркость.
        [pi_valve] Термопривод точно поддерживает температуру.
        [pump_pair] Два насоса работают по очереди и подменяют друг друга.
        [push_button_light] Каждое нажатие включает или выключает лампу.
        [scene] Одно нажатие задаёт яркость до четырёх ламп.
        [staircase_light] Нажатие зажигает лампу на заданное время.
        [two_button_dimmer] Одна кнопка прибавляет яркость, другая убавляет.
        [wall_switches] Одной лампой управляют два или три выключателя.
        [watering_sequence] До четырёх зон поливаются по очереди каждый день.
        [one_button_blind] Одна кнопка опускает, останавливает и поднимает жалюзи.
        [window_blind] Две кнопки поднимают и опускают жалюзи.
       *[other] {""}
    }
    .hint = { $block ->
        [bathroom_fan] ванная туалет вытяжка вентиляция влажность
        [dusk_light] свет крыльцо улица уличный двор ночь расписание таймер
        [heating_zone] тёплый пол термостат терморегулятор обогрев батарея
        [motion_light] коридор прихожая присутствие
        [push_button_light] освещение
        [watering_sequence] сад газон огород
        [one_button_blind] шторы роллеты ставни привод
        [window_blind] шторы роллеты ставни привод
       *[other] {""}
    }
function-runs-blind = При неисправном датчике нагрев продолжается. Это допустимо, только если он безвреден, и никогда — для электрического пола.
function-allowed = { $allowed ->
        [none] {""}
       *[other] Работает, только если { $allowed }.
    }
function-sentence = { $block ->
        [auto_on_off] Режим выхода { $load }: { $mode }. В режиме 0 он включён, пока { $automatic }. В режиме 1 включён всегда, в режиме 2 всегда выключен.
        [bathroom_fan] { $fan } включается, если { $light } дольше { $delay }, а после этого работает ещё { $run_on }. { $humidity ->
            [none] {""}
           *[other] Включается и по датчику { $humidity }: выше { $damp_above } — пуск, ниже { $dry_below } — останов.
        }
        [boiler_control] { $boiler } работает, пока { $demand }. Время работы — не меньше { $least_on }, перерыв — не меньше { $least_off }. { function-allowed }
        [circulation_pump] { $pump } работает, пока { $demand }, и ещё { $run_on } после этого. { $exercise_at ->
            [none] {""}
           *[other] По понедельникам включается на { $exercise_time }, начало: { $exercise_at }.
        } { function-allowed }
        [dusk_light] { $lamp } горит в промежутке { $from } – { $until }{ $light ->
            [none] {""}
           *[other] , когда { $light } ниже { $dark_below }
        }.
        [heating_zone] { $heater } поддерживает { $day } по датчику { $sensor }{ $night ->
            [none] {""}
           *[other] , ночью ({ $night_from } – { $night_to }) — { $night }
        }{ $weekend ->
            [none] {""}
           *[other] , в выходные — { $weekend }
        }. { function-allowed }
        [leak_shutoff] { $valve } перекрывает воду, когда { $wet }, и открывает, когда протечки нет и нажата кнопка { $reset }. { $alarm ->
            [none] {""}
           *[other] До сброса включён выход { $alarm }.
        } { $exercise_at ->
            [none] {""}
           *[other] Первого числа каждого месяца закрывается на { $exercise_time }, начало: { $exercise_at }.
        }
        [meter_total] Каждый импульс счётчика { $pulse } прибавляет { $each } к итогу { $today }. В полночь итог обнуляется. { $yesterday ->
            [none] {""}
           *[other] { $yesterday } хранит итог прошлых суток.
        }
        [motion_light] { $lamp } загорается, когда { $motion }, и гаснет через { $run_on } после конца движения. { function-allowed }
        [one_button_dimmer] Нажатие кнопки { $button } переключает { $lamp }. Удержание меняет яркость, не ниже { $lowest }.
        [pi_valve] { $valve } поддерживает { $target } по датчику { $sensor }, открываясь на часть цикла в { $cycle }. { function-allowed }
        [pump_pair] { $first } и { $second } работают по очереди, пока { $demand }.
        [push_button_light] Короткое нажатие кнопки { $button } включает или выключает { $lamp }. { $long_off_1 ->
            [none] {""}
           *[other] Долгое нажатие гасит { $long_off_1 }.
        } { $long_off_2 ->
            [none] {""}
           *[other] Долгое нажатие гасит { $long_off_2 }.
        } { $long_off_3 ->
            [none] {""}
           *[other] Долгое нажатие гасит { $long_off_3 }.
        } { $double_toggle ->
            [none] {""}
           *[other] Двойное нажатие переключает { $double_toggle }.
        }
        [scene] Когда { $trigger }, задаётся яркость: { $lamp_1 } — { $level_1 }{ $lamp_2 ->
            [none] {""}
           *[other] , { $lamp_2 } — { $level_2 }
        }{ $lamp_3 ->
            [none] {""}
           *[other] , { $lamp_3 } — { $level_3 }
        }{ $lamp_4 ->
            [none] {""}
           *[other] , { $lamp_4 } — { $level_4 }
        }.
        [staircase_light] Нажатие кнопки { $button } зажигает { $lamp } на { $run_time }. { $warning ->
            [none] {""}
           *[other] Затем свет мигает и горит ещё { $warning }.
        }
        [two_button_dimmer] { $up_button } включает { $lamp }, а при удержании прибавляет яркость. { $down_button } выключает, а при удержании убавляет до { $lowest }.
        [wall_switches] { $lamp } переключается при каждом изменении любого из условий: { $switch_1 }, { $switch_2 }{ $switch_3 ->
            [none] {""}
           *[other] , { $switch_3 }
        }.
        [watering_sequence] Полив каждый день, начало: { $start }. { $first } — { $first_time }{ $second ->
            [none] {""}
           *[other] , { $second } — { $second_time ->
                [none] пропускается
               *[other] { $second_time }
            }
        }{ $third ->
            [none] {""}
           *[other] , { $third } — { $third_time ->
                [none] пропускается
               *[other] { $third_time }
            }
        }{ $fourth ->
            [none] {""}
           *[other] , { $fourth } — { $fourth_time ->
                [none] пропускается
               *[other] { $fourth_time }
            }
        }. { function-allowed }
        [one_button_blind] Каждое нажатие { $button } — следующий шаг: { $down }, стоп, { $up }, стоп. Привод работает не дольше чем { $travel }. { $close ->
            [none] {""}
           *[other] Жалюзи закрываются, когда { $close }.
        }
        [window_blind] { $up_button } включает { $up }, а { $down_button } — { $down }, на { $travel }. Повторное нажатие останавливает жалюзи. { $close ->
            [none] {""}
           *[other] Они закрываются, когда { $close }.
        } { $open ->
            [none] {""}
           *[other] Они открываются, когда { $open }.
        }
       *[other] {""}
    }
