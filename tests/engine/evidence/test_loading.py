import re
import subprocess
import sys

import pytest

RUN_THE_SAMPLE = """
import sys, hostui
with hostui.new("sample.host", sys.argv[1], sample=True) as file:
    file.run()
print(*sys.modules)
"""


@pytest.mark.parametrize("model", ["step", "ratios"])
def test_a_run_loads_no_checks_backtest_explanations_or_tools_of_its_model(model):
    command = [sys.executable, "-c", RUN_THE_SAMPLE, model]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    parts = set(re.findall(rf"engine\.models\.{model}\.(\w+)", loaded))
    assert "ranges" in parts
    assert not parts & {"checks", "backtest", "explanations", "tools"}
