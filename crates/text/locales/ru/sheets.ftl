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
sheet-owner-adjusting = Настраиваемые значения меняют на пульте. В памятке указаны исходные: с тех пор их могли изменить.
sheet-owner-basis = Памятка составлена по программам проекта и верна, если они записаны в модули.
sheet-in-module = Модуль «{ $name }». { $text }
sheet-owner-has-errors = В его программе есть ошибки, поэтому в памятке о нём ничего нет.
sheet-cut = { $what ->
        [kept] Свет и другие выходы возвращаются в прежнее состояние, если в памятке не сказано иное. Если в модуле села батарейка, они будут выключены.
        [not-kept] Свет и другие выходы могут оказаться выключенными, даже если были включены.
        [values] Настроенные вами значения сохраняются.
        [values-late] Значение, изменённое в последнюю минуту перед отключением, может не сохраниться.
        [wiped] Если питание пропадёт в момент изменения значения, программа может стереться. Тогда монтажнику придётся записать её заново.
        [clock-lost] Часы сбиваются, и всё, что зависит от времени суток, работает неверно, пока их не установят заново.
       *[clock-stale] Время или дата могут сбиться. Если что-то стало происходить не вовремя, часы нужно установить.
    }
sheet-cut-of = { $count ->
        [1] Модуль { $names }. { $text }
       *[other] Модули { $names }. { $text }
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
        [none] { $when }: система { $steps }.
       *[other] { $when }, если { $condition }: система { $steps }.
    }
manual-step = { $does ->
        [on] включает { $names }
        [off] выключает { $names }
        [toggle] включает или выключает { $names }
        [follow] включает { $names }, если { $value }, а иначе выключает
        [pulse] включает { $names } на { $value }
        [warn] затем свет мигает и горит ещё { $value }
        [more] увеличивает { $names } на { $value }
        [less] уменьшает { $names } на { $value }
        [dim] пока кнопка нажата, меняет яркость { $names }: поочерёдно ярче и тусклее, не ниже { $value }
        [brighten] пока кнопка нажата, прибавляет яркость { $names }
        [darken] пока кнопка нажата, убавляет яркость { $names }, не ниже { $value }
        [raise] поднимает жалюзи { $names }
        [lower] опускает жалюзи { $names }
        [raise-or-stop] поднимает жалюзи { $names }, а если они уже поднимаются — останавливает
        [lower-or-stop] опускает жалюзи { $names }, а если они уже опускаются — останавливает
        [reset] снова открывает { $names } после протечки, если датчик высох
        [wait] ждёт { $value }
       *[set] задаёт для { $names } значение { $value }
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
manual-overruled = Автоматика может сразу отменить это для { $names }.
manual-contested = Этим управляет и что-то ещё, и одно может отменять другое.
manual-untold = Часть его программы нельзя описать простыми словами, поэтому он может делать больше, чем здесь сказано.{ $names ->
        [none] {""}
       *[other] {" "}Это касается: { $names }.
    } Спросите монтажника.
manual-may-stop = Его программа может остановиться или изменить себя, и тогда памятка перестанет быть верной.
manual-titled = { $title }. { $text }
manual-cut-off = При возврате питания выключаются: { $names }.
manual-cut-forgets = Возвращаются к исходному значению: { $names }.
manual-cut-misses = То, что должно было произойти по времени, пока не было питания, не навёрстывается, а прерванное ожидание не продолжается.
manual-cut-acts = То, что описано словами «когда» и «как только», может произойти и при возврате питания, если условие уже выполнено.
