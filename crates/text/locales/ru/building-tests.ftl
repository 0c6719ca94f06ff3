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
tested-module-unknown = Модуль «{ $name }» здесь неизвестен.
    .hint = { $nearest ->
        [none] Нужен другой модуль этого проекта. Вместо пробелов в его имени пишите _.
        *[other] Может быть, «{ $nearest }»?
    }
tested-modules-share-name = Два модуля называются «{ $name }».
    .hint = Переименуйте один из них.
tested-name-unknown = В модуле { $module } нет имени «{ $name }».
    .hint = { $nearest ->
        [none] Возможно, его изменили или удалили в программе этого модуля.
        *[other] Может быть, «{ $nearest }»?
    }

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
building-tests-commands = Команды
building-tests-no-renaming = Переименуйте в самом модуле: имя изменится и в тестах.
starter-test-name = ничего не включается само
starter-test-next = Чтобы проверить кнопку, уберите # в строках ниже.

## The example project

example-house = Дом целиком
welcome-house = Открыть пример дома
welcome-house-note = Пять модулей работают вместе: свет, отопление и сад. Пример откроется как отдельный проект.
example-house-opened = Пример дома открыт как новый проект. Ваши проекты — в разделе «{ all-modules }», «{ other-project }».
