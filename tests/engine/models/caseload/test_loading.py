import subprocess
import sys

from tests.support.shared import ROOT


def test_the_modules_of_a_run_do_not_load_the_tool():
    code = "import sys, engine.models.caseload; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "engine.models.caseload.factors" in loaded
    assert "engine.models.caseload.tools" not in loaded
