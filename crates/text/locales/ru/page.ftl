## Files

open = Открыть
save = Скачать программу
language = Язык
replace = Заменить
cannot-open-file = Не удалось открыть { $file }
cannot-read-file = Браузер не смог прочитать файл.
    .hint = Проверьте, на месте ли он, и повторите.
examples = Примеры
editor = Текст программы
close = Закрыть
cancel = Отмена

## Problems and tests

problems = Замечания
no-problems = Замечаний нет.
error = Ошибка
warning = Предупреждение
line = строка { $line }
tests = Тесты
no-tests = Тестов пока нет. Тест нажимает кнопки за вас: test "свет" {"{"} set DI1 = 0; wait 200ms; expect Co1 == 1 {"}"}
tests-need-program = Тесты запустятся, когда ошибки будут исправлены.
test-passed = Пройден
test-failed = Не пройден
test-running = Выполняется
test-stopped = Остановлен
stop-tests = Остановить тесты
run-tests = Запустить тесты снова

## The simulator

simulator = Симулятор
simulator-note = не настоящий модуль
run = Пуск
pause = Пауза
step = Шаг
reset = Сброс
state-running = Работает
state-paused = Перед ячейкой { $slot }
state-faulted = Сбой
state-disabled = Сценарии выключены
older-program = В тексте есть ошибки. На панели — последняя версия без них.
no-program = Симулятор запустится, когда ошибки будут исправлены.
relays = Реле
buttons = Кнопки
analogue-inputs = Аналоговые входы
output-on = включено
output-off = выключено
hold-closed = Держать { $register } замкнутым, как выключатель
adc-off = выкл.
adc-enabled = По руководству измерение на этих входах с завода выключено. В настоящий модуль запишите { $register } = { $value }.
values = Значения по именам
slots-used = Занято ячеек: { $used } из { $slots }
longest-pass = { $bound ->
        [known] Проход: до { $milliseconds } мс
        *[open] Проход: { $milliseconds } мс и дольше
    }
    .hint = Модуль выполняет ячейки по одной, в том числе пустые. Нажатие короче одного прохода он может пропустить.
clock-time = { $weekday ->
        [1] Пн
        [2] Вт
        [3] Ср
        [4] Чт
        [5] Пт
        [6] Сб
        [7] Вс
        *[0] Нет даты,
    } { $time }

## The module

connect = Подключить
disconnect = Отключить
read = Считать
upload = Загрузить в модуль
not-connected = Модуль не подключён
connected-serial = { $model } · { $baud } { $format } · адрес { $unit }
connected-virtual = { $model } · виртуальный
connect-first = Сначала подключите модуль
connect-title = Подключение модуля
via-adapter = Адаптер USB-RS485
via-adapter-note = Браузер спросит, какой порт использовать.
via-virtual = Виртуальный модуль
via-virtual-note = Попробуйте чтение и загрузку без оборудования.
unit = Адрес
baud-rate = Скорость
format = Формат
not-connected-title = Нет подключения
no-web-serial = Этот браузер не умеет работать с последовательными портами.
    .hint = Откройте страницу в Chrome или Edge на компьютере. Редактор, симулятор и виртуальный модуль работают и здесь.
insecure-page = Браузер не даёт незащищённым страницам доступа к портам.
    .hint = Откройте эту страницу по https или с адреса localhost.
no-port-chosen = Порт не выбран.
    .hint = Нажмите «Подключить» и выберите адаптер в списке браузера. Если его там нет, вставьте адаптер заново или установите драйвер.
ports-blocked = Браузер не разрешил выбрать порт.
    .hint = Разрешите доступ к последовательным портам в настройках сайта и повторите.
read-failed = Не удалось считать программу
read-done = Программа считана. Занято ячеек: { $used }.
upload-failed = Загрузка не завершена
upload-refused = Ничего не загружено
upload-has-errors = В программе есть ошибки.
    .hint = Исправьте их по списку «Замечания» и повторите загрузку.
review-title = Загрузить в { $model }?
review-count = { $count ->
        [0] Все ячейки в модуле уже такие.
        [one] Изменится { $count } ячейка.
        [few] Изменятся { $count } ячейки.
        *[other] Изменятся { $count } ячеек.
    }
review-slot = Ячейка
review-before = Сейчас в модуле
review-after = После загрузки
empty-slot = пусто
review-confirm = Загрузить и перезапустить
working = Обмен с модулем

## Models

model = Модель
create = Создать
convert-program = Перенести на другую модель…
convert-title = Перенос с модели { $model }
convert = Перенести
convert-refused = Программа не перенесена
convert-has-errors = В программе есть ошибки.
    .hint = Исправьте их по списку «Замечания» и повторите перенос.
convert-clean = У каждой строки есть аналог, и известных отличий нет.
convert-errors = Строки без аналога останутся в тексте как ошибки, их нужно будет переписать.
model-question-title = Какая это модель?
model-question = Модуль сообщает тип { $type } и прошивку { $revision }, но этого недостаточно.
    .hint = Сверьтесь с наклейкой и руководством. В разных наборах команд одни и те же числа значат разное, поэтому ошибка может привести к ложным включениям.
choose-model = Выберите…
likely-models = Вероятные
other-models = Остальные
code = Код
instructions = Инструкции
registers = Регистры
filter = Найти
nothing-found = Ничего не найдено.
observed = По наблюдениям
from-manual = По руководству
spellings = Варианты записи и слова ячейки
column-register = Регистр
column-meaning = Назначение
column-range = Диапазон
column-access = Доступ
column-stored = Хранится
access-read = чтение
access-write = запись
access-read-write = чтение, запись
stored-yes = да
stored-kept = при перезапуске
stored-no = нет
channels = Каналы
sensors = Датчики
peer-unit = соседний, адрес { $unit }
bus-enabled = Здесь режим ведущего (Master) включён. В настоящий модуль запишите { $register } = { $value }.

## Finding a module

scan-link = Найти модули…
rescue-link = Адрес неизвестен…
scan-title = Поиск модулей
scan-note = Сначала проверяются заводские и недавние настройки. Поиск только читает.
first-unit = С адреса
last-unit = По адрес
start-scan = Искать
stop-scan = Остановить
trying = Проверяется { $settings }
scan-finished = Поиск завершён.
scan-stopped = Поиск остановлен.
rescue-title = Задать модулю новый адрес
rescue-warning = На шине должен быть только один модуль. Новый адрес примут и перезапустятся все модули, которые услышат команду.
    .hint = Скорость и формат укажите те, на которых модуль работает сейчас.
rescue-confirm = Подключён только один модуль
rescue = Задать адрес
reconnect = Подключить снова
clock-is-wrong = Часы модуля показывают неверное время. Они сбрасываются при отключении питания.
set-clock = Установить время компьютера
clock-set = Время установлено.
master-title = Модуль работает как ведущий
pause-master = Приостанавливать
leave-master = Не трогать
master-resumed = Режим ведущего оставался выключенным и теперь включён снова.
unfinished-title = Прошлая загрузка прервалась
unfinished-text = Модуль может быть остановлен и содержать части двух программ. Обе программы сохранены здесь.
finish-upload = Завершить
roll-back = Вернуть прежнюю программу

## Comparing and restoring

read-same = В модуле та же программа, что в редакторе, поэтому имена и комментарии сохранены.
spare-title = Числа в пустых ячейках
clear-spare = Стереть
keep-spare = Оставить
review-confirm-in-place = Записать изменение
compare = Сравнить
compare-title = Различия
compare-with-module = Сравнить с редактором
no-differences = Программы полностью совпадают.
in-editor = В редакторе
in-backup = В резервной копии
compare-has-errors = В тексте есть ошибки, поэтому сравнить его нельзя.
earlier-programs = Прежние программы
no-earlier-programs = При каждой загрузке прежняя программа сохраняется здесь.
backup-entry = Заменена { $time }; занято ячеек: { $used }
restore = Восстановить
whole-module = Весь модуль
backup-note = В файле резервной копии — настройки и программа. Логинов, паролей и показаний счётчиков в нём нет.
save-backup = Сохранить копию в файл
restore-backup = Восстановить из файла…
backup-saved = Резервная копия сохранена.

## Settings

settings = Модуль
settings-need-module = Подключите модуль, чтобы увидеть его настройки и резервные копии. Для пробы подойдёт виртуальный.
page-overview = Обзор
page-address = Адрес
page-operation = Режим
page-inputs = Входы
page-calibration = Калибровка
page-counters = Счётчики
firmware = Прошивка
serial-number = Серийный номер
module-clock = Часы
apply = Сохранить в модуль
settings-saved = Настройки записаны, проверены и сохранены.
not-done = Не получилось
sure-title = Записать { $register }?
write = Записать
address-note = Чтобы применить настройки, модуль перезапустится, и страница подключится к нему заново. Если на шине есть контроллер, измените настройки и в нём.
change-address = Изменить и перезапустить
address-changed = Теперь модуль отвечает так: { $settings }.
input = Вход
calibration-note = Доведите датчик до известного значения, дождитесь, пока показание установится, и введите это значение целым числом, например 215 для 21,5 °C. Затем повторите для второго значения, как можно дальше от первого.
true-value = Истинное значение
take-point = Задать точку { $n }
point-taken = Первая точка задана. Теперь измените измеряемую величину.
calibrated = Вход откалиброван, коэффициенты сохранены.
counter-note = Вход считает импульсы, только когда его АЦП выключен.
dial = Показание прибора
match-dial = Выставить показание
dial-matched = Счётчик совпадает с прибором.
clear-counters = Обнулить все счётчики…
counters-cleared = Счётчики обнулены.

## Live values

real-module = Настоящий модуль
live-note = Это значения из модуля. Щелчок по выходу переключает его.
stale = Нет свежих данных: значение могло устареть
not-answering = Модуль не отвечает. Серые значения могли устареть.
column-value = Значение
radix-signed = Со знаком
radix-unsigned = Без знака
radix-hex = Hex
radix-bits = Биты
live-registers-note = Введите название или любой адрес, например HR5000. Enter сразу записывает значение.
more-registers = Показать следующие
bus = Шина
no-frames = Здесь появятся все кадры обмена с модулем.
export = Экспорт
freeze = Остановить список
zero-counters = Обнулить

## The frame of the page

palette = Найти команду
palette-hint = Команда, модуль или пример
run-or-pause = Запустить или остановить симулятор
switch-theme = Светлая или тёмная тема
switch-language = Переключить на английский (English)
show-pane = Показать: { $name }
show-module = Модуль: { $name }
show-example = Пример: { $name }
sidebar-size = Ширина списка модулей
panel-size = Ширина панели
results-size = Высота нижней области
update-ready = Готова новая версия Scenarist.
update-now = Перейти на неё
update-later = Позже
show-guide = Первые шаги
guide-next = Дальше
guide-close = Закрыть подсказки
guide-step = { $step ->
        [0] Этот пример уже работает в симуляторе. Нажмите кнопку DI1 на панели — в прихожей загорится свет.
        [1] Теперь измените программу: вместо «5s» напишите «6s». Панель и тесты обновятся сразу, а работа сохранится сама.
        [2] Нажмите «Подключить» и выберите «Виртуальный модуль». Оборудование не нужно.
        [3] Нажмите «Загрузить в модуль». Перед записью вы увидите, что изменится.
        *[other] Вот и всё. Для настоящего модуля вставьте адаптер USB-RS485 и выберите его при подключении. Сначала нажмите «Считать», чтобы сохранить его программу.
    }
