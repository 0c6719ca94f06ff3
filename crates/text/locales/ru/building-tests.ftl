## Errors in the tests of a whole building

expected-module = После «{ $command }» нужно имя модуля.
    .hint = Например: { $command } Свет{ $rest }
expected-on-or-off = В команде «power» после имени модуля нужно «on» или «off».
    .hint = Например: power { $module } off
only-tests-here = Здесь могут быть только блоки «test» и строки «never».
    .hint = Команды пишут в фигурных скобках теста, а программу — в её модуле.
name-needs-module = К какому модулю относится «{ $name }»?
    .hint = Поставьте впереди имя модуля и точку.
period-needs-module = Неясно, по часам какого модуля это проверять.
    .hint = «during» берёт часы первого модуля, названного в условии. Назовите хотя бы один.
needs-one-name = Здесь может стоять только одно имя.
    .hint = Например: set Отопление.пол = 20°C
step-needs-one-module = «step» считает сценарии одного модуля, поэтому годится только для тестов самого модуля.
    .hint = Чтобы поработали все модули, напишите: wait 1s

keyword-unplug = Отключает модуль от шины. Он продолжает работать, но ничего не слышит и никому не отвечает.
keyword-plug = Снова подключает модуль к шине.
keyword-power = Отключает или включает питание одного модуля: power Свет off

## The project's page

building-tests-title = Тесты всего объекта
building-tests-lead = Тест нажимает кнопки и задаёт показания датчиков в симуляторе, а затем проверяет, как модули работают вместе. Настоящие модули он не затрагивает.
building-tests-editor = Текст тестов всего объекта
building-tests-start = Написать первый тест
building-tests-history = История версий тестов
building-tests-history-empty = Версии появятся здесь, когда вы начнёте править тесты.
building-tests-none = Тестов пока нет. Строки «never» проверяются, пока идёт тест.
building-tests-need-modules = Тесты запустятся, когда будут исправлены ошибки в этих модулях:
tests-need-other-modules = В этих тестах участвует весь объект, поэтому они запустятся, когда будут исправлены ошибки в других модулях.
building-tests-commands = Команды
building-tests-no-renaming = Переименуйте в самом модуле: имя изменится и в тестах.
starter-test-name = ничего не включается само
starter-test-next = Чтобы проверить кнопку, уберите # в строках ниже.

## The example project

example-house = Дом целиком
welcome-house = Открыть пример дома
welcome-house-note = Пять модулей работают вместе: свет, отопление и сад. Пример откроется как отдельный проект.
example-house-opened = Пример дома открыт как новый проект. Ваши проекты — в разделе «{ all-modules }», «{ other-project }».
