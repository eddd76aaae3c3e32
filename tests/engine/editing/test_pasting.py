import pytest

from engine.editing.pasting import may_be_proportions, read_block
from engine.refusal import Refusal
from engine.store.projection import Projection


@pytest.mark.parametrize("name", ["ENROL", "REPEATRT"])
def test_a_number_too_large_to_store_is_refused_by_its_cell(empty, name):
    block = [["0.5", "1e999"]]
    with Projection(empty.path) as file:
        variable = file.variable(name)
        assert not may_be_proportions(variable, block)
        with pytest.raises(Refusal, match=r"column 2 of the block: '1e999' is too large"):
            read_block(file, variable, block, (None, None), as_shown=True)
