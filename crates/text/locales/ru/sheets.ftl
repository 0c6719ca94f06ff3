## A dashboard in one step

fill-dashboard = Собрать по программам
fill-dashboard-again = Добавить недостающее
fill-dashboard-choose = Для этого плиток ещё нет. Имеющиеся плитки не изменятся.
fill-dashboard-add = Добавить
fill-dashboard-done = Добавлено плиток: { $count }.
fill-dashboard-undo = Убрать их
fill-dashboard-complete = Для всего, что объявлено в программах, плитки уже есть.
fill-dashboard-nothing = В программах не объявлено ни выходов, ни контактов, ни датчиков, ни счётчиков, ни параметров.
    .hint = Укажите на вкладке «Функции», что подключено к модулю, или добавьте плитки по одной.
fill-dashboard-skipped = В программе модуля «{ $name }» есть ошибки, поэтому плитки для него не добавлены.

## The sheets

sheet-for = { $reader ->
        [owner] Для владельца
       *[installer] Для монтажника
    }
sheet-heading = { $part ->
        [owner] Как работает дом
        [wiring] Подключение
        [settings] Настройки
        [map] Карта регистров
        [program] Программа
        [buttons] Кнопки
        [automatic] Что происходит само
        [adjustable] Что можно настроить
        [power-cut] После отключения питания
        [cautions] Чего нет в этой памятке
       *[elsewhere] Весь дом
    }
sheet-column = { $column ->
        [role] На шине
        [kind] Тип
        [details] Данные
        [room] Помещение
        [setting] Настройка
        [register] Регистр
        [value] Значение
        [origin] Источник
        [range] Пределы
       *[initial] Исходно
    }
sheet-role = { $role ->
        [master] Ведущий
       *[slave] Ведомый
    }
sheet-master-note = Модуль «{ $name }» — ведущий на своей линии RS-485. Другого ведущего на этой линии быть не должно.
sheet-has-errors = В программе есть ошибки, поэтому настройки и карта регистров не приводятся.
sheet-not-pinned = Не все параметры закреплены, поэтому после правки программы их регистры могут сместиться.
sheet-pin = Закрепить параметры
sheet-origin = { $origin ->
        [program] Программа
       *[backup] Резервная копия
    }
sheet-settings-note = Эти настройки записываются в модуль вместе с программой. Из резервной копии приведены только отличия от заводских.
sheet-detail = { $label }: { $value }
sheet-range = { $kind ->
        [switch] вкл или выкл
       *[other] от { $low } до { $high }
    }
sheet-owner-is-empty = Программы пока не делают ничего, что можно описать в памятке.
sheet-owner-presses = Долгое нажатие — это удержание кнопки. Двойное — два быстрых нажатия подряд.
sheet-owner-adjusting = Название в скобках — это настройка, которую можно изменить на пульте. В памятке указаны исходные значения: с тех пор их могли изменить.
sheet-owner-basis = Памятка составлена по программам проекта и верна, если они записаны в модули.
sheet-in-module = Модуль «{ $name }». { $text }
sheet-owner-has-errors = В его программе есть ошибки, поэтому в памятке о нём ничего нет.
sheet-cut = { $what ->
        [kept] Свет и приборы возвращаются в прежнее состояние, если в памятке не сказано иное. Если в системе села батарейка, они будут выключены.
        [not-kept] Свет и приборы, которые были включены, могут оказаться выключенными.
        [values] Ваши настройки сохраняются.
        [values-late] Ваши настройки сохраняются, но изменение, сделанное в последнюю минуту перед отключением, может пропасть.
        [wiped] Если питание пропадёт в момент изменения настройки, программа может стереться. Тогда монтажнику придётся записать её заново.
        [clock-lost] Во всей системе или в её части сбиваются часы. Пока их не установят заново, что-то может происходить не вовремя. От этого защищает источник бесперебойного питания.
       *[clock-stale] Время или дата могут сбиться. Если что-то стало происходить не вовремя, часы нужно установить.
    }

## What a program does, for the owner

manual-press = { $press ->
        [short] Короткое нажатие
        [long] Долгое нажатие
        [double] Двойное нажатие
        [released] Отпускание
       *[pressed] Нажатие
    }
manual-held-for = Удержание { $time }
manual-press-does = { $condition ->
        [none] { $steps }.
       *[other] Если { $condition }: { $steps }.
    }
manual-deed = { $condition ->
        [none] { $when }: { $steps }.
       *[other] { $when }, если { $condition }: { $steps }.
    }
# A name cannot be declined, so it is the subject, or comes after a noun.
manual-step = { $does ->
        [on] { $number ->
            [several] включаются { $names }
           *[single] включается { $names }
        }
        [off] { $number ->
            [several] выключаются { $names }
           *[single] выключается { $names }
        }
        [toggle] { $number ->
            [several] включаются или выключаются { $names }
           *[single] включается или выключается { $names }
        }
        [follow] { $number ->
            [several] включаются { $names }, если { $value }, а иначе выключаются
           *[single] включается { $names }, если { $value }, а иначе выключается
        }
        [pulse] { $number ->
            [several] на { $value } включаются { $names }
           *[single] на { $value } включается { $names }
        }
        [warn] затем свет мигает и горит ещё { $value }
        [more] значение { $names } увеличивается на { $value }
        [less] значение { $names } уменьшается на { $value }
        [dim] пока кнопка нажата, свет { $names } становится поочерёдно ярче и тусклее, не ниже { $value }
        [brighten] пока кнопка нажата, свет { $names } становится ярче
        [darken] пока кнопка нажата, свет { $names } становится тусклее, не ниже { $value }
        [raise] поднимаются жалюзи { $names }
        [lower] опускаются жалюзи { $names }
        [raise-or-stop] жалюзи { $names } поднимаются, а если уже поднимались — останавливаются
        [lower-or-stop] жалюзи { $names } опускаются, а если уже опускались — останавливаются
        [next-move] жалюзи { $names } делают следующий шаг: вниз, стоп, вверх, стоп
        [reset] после протечки снова открывается кран { $names }, если датчик высох
        [wait] пауза { $value }
       *[set] задаётся значение: { $names } — { $value }
    }
manual-setting = { $value } («{ $name }»)
manual-function = { $block ->
        [heating_zone] Поддерживается температура { $day }{ $night ->
            [none] {""}
           *[other] , а ночью, { $night_from } – { $night_to }, — { $night }
        }. { $weekend ->
            [none] {""}
           *[other] В выходные{ $night ->
                [none] {""}
               *[other] {" "}днём
            } — { $weekend }.
        } Нагреватель { $heater } работает по датчику { $sensor }. { function-allowed }
        [pi_valve] Поддерживается температура { $target }. Клапан { $valve } работает по датчику { $sensor }. { function-allowed }
        [leak_shutoff] Кран { function-sentence }
       *[other] { function-sentence }
    }
manual-function-more = { $block ->
        [motion_light] { $day_level ->
            [none] {""}
           *[other] Яркость: { $day_level }.
        } { $night_level ->
            [none] {""}
           *[other] Ночью ({ $night_from } – { $night_until }) яркость { $night_level }.
        }
        [heating_zone] { $safe_state ->
            [none] При неисправном датчике нагрев выключен.
           *[other] При неисправном датчике нагрев может продолжаться.
        }
        [auto_on_off] { $auto_level ->
            [none] {""}
           *[other] Яркость в режиме 0: { $auto_level }.
        }
        [pump_pair] { $first_fault ->
            [none] {""}
           *[other] { $first } не работает, пока { $first_fault }.
        } { $second_fault ->
            [none] {""}
           *[other] { $second } не работает, пока { $second_fault }.
        }
       *[other] {""}
    }
manual-overruled = Автоматика может сразу это отменить: { $names }.
manual-contested = Этим управляет и что-то ещё, и одно может отменять другое.
manual-untold = Часть его программы нельзя описать простыми словами, поэтому он может делать больше, чем здесь сказано.{ $names ->
        [none] {""}
       *[other] {" "}Это касается: { $names }.
    } Спросите монтажника.
manual-may-stop = Его программа может остановиться или изменить себя, и тогда памятка перестанет быть верной.
manual-senses = { $what ->
        [wet] датчик { $name } обнаруживает протечку
       *[motion] датчик { $name } замечает движение
    }
manual-cut-function = { $block ->
        [leak_shutoff] Вода, перекрытая из-за протечки, остаётся перекрытой. Протечка в последнюю минуту перед отключением может забыться: тогда вода откроется, если датчик сухой.
        [meter_total] Сегодняшний итог счётчика начинается с нуля.
        [wall_switches] Выключатель, который переключили без питания, лампу не переключает.
        [watering_sequence] Полив прекращается до следующего запуска.
       *[blind] Жалюзи останавливаются и остаются на месте.
    }
manual-cut-off = При возврате питания выключаются: { $names }.
manual-cut-forgets = Возвращаются к исходному значению: { $names }.
manual-cut-misses = Действия по времени, которые были прерваны или пришлись на отключение, пропускаются.
manual-cut-acts = Автоматика запускается сама и может сразу что-то включить или выключить.
