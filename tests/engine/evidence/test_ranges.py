import pytest


@pytest.mark.parametrize("model", ["step", "ratios"])
def test_the_range_has_a_table_and_a_graph(cli, sample_of, model):
    path = sample_of(model)
    assert "High" in cli("table", path, "RANGE").stdout
    assert "x Low   + High" in cli("graph", path, "RANGE").stdout
