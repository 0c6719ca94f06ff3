explain = Описание
