import pandas as pd
import pytest

import hostui


def test_a_variable_goes_out_and_back_as_pandas(school):
    frame = school.read("NREPEAT")
    assert list(frame.columns) == ["period", "region", "sex", "grade", "value"]
    school.write("NREPEAT", frame.assign(value=frame["value"] / 2))
    assert school.read("NREPEAT")["value"].tolist() == [100, 50, 30]


def test_a_series_with_a_named_index_is_written(empty):
    empty.write("TARREP", pd.Series([0.1, 0.2], pd.Index([1, 2], name="grade")))
    assert empty.read("TARREP")[["grade", "value"]].to_numpy().tolist() == [[1, 0.1], [2, 0.2]]


def test_a_table_as_a_frame_and_as_text(school):
    school.run()
    table = school.table("ENROL", at={"PERIOD": 2020})
    assert table.to_frame().to_numpy().tolist() == [[1000, 800, 600, 2400]]
    assert "2,400" in str(table) and not table.out_of_date


def test_bad_input_raises_a_refusal_and_stores_nothing(empty):
    frame = pd.DataFrame({"year": [2020, 2020], "grade": [1, 2], "pupils": [5, -1]})
    with pytest.raises(hostui.Refusal, match="negative"):
        empty.write("ENROL", frame)
    assert empty.read("ENROL").empty
