"""Text in an old code page gives the right names, or a question that offers them."""

import pytest

import hostui
from tests.support.sources import cells, delimited

NAMES = {
    "cp1252": ["São João", "Conceição", "Maranhão", "Goiânia"],
    "cp1250": ["Łódź", "Świętokrzyskie", "Małopolskie", "Śląskie", "Dolnośląskie"],
    "cp1251": ["Москва", "Новгород", "Тверская область", "Казань"],
    "cp1256": ["القاهرة", "الإسكندرية", "أسوان", "الجيزة"],
    "cp932": ["北海道", "青森県", "さいたま市", "東京都"],
}


@pytest.mark.parametrize("encoding", NAMES)
def test_names_are_never_misread(empty, encoding):
    rows = [["Year", "Region", "Pupils"]]
    rows += [[2022, name, 10**power] for power, name in enumerate(NAMES[encoding])]
    source = delimited(rows, encoding=encoding)
    try:
        empty.import_file("TOTENROL", source)
    except hostui.Doubt as doubt:
        (right, *_) = [a for a in doubt.questions[0].answers if NAMES[encoding][0] in a.meaning]
        empty.import_file("TOTENROL", source, **right.keywords())
    assert [region for _, region in cells(empty, "TOTENROL")] == NAMES[encoding]
