# The help.

help = Справка
help-on-this = Подробнее в справке
help-search = Поиск по справке
help-back = Назад
help-contents = Содержание
help-close = Закрыть справку
help-guide = Руководство
help-reference = Справочник
help-on-this-page = На этой странице
help-found = Результаты поиска
help-nothing-found = Ничего не найдено. Попробуйте другое слово или загляните в содержание.
help-page-in-english = Эта страница есть только на английском языке.
help-reference-in-english = Справочник написан на английском языке, кроме библиотеки блоков.
help-no-topic = Об этом в справке ничего нет. Попробуйте поиск.
help-not-loaded = Не удалось загрузить справку.
    .hint = Проверьте подключение к сети и попробуйте ещё раз.
