import pytest

from tests.support.figures import cells
from tests.support.keys import keyed
from tests.support.ssh import SSHD, SlowLink, ssh_server
from tests.support.terminal import HOSTUI


@pytest.mark.skipif(not SSHD, reason="sshd is absent")
def test_a_sheet_keyed_over_a_slow_link_survives_its_being_cut(empty, tmp_path):
    with ssh_server(tmp_path) as port:
        link = SlowLink(tmp_path, port)
        with link.login(*HOSTUI, empty.path) as terminal:
            terminal.wait_for("D)efine")
            terminal.send("eENROL<enter>" + keyed(*range(101, 115))).wait_for("114", "saved")
            link.cut()
            assert terminal.wait_for_exit() != 0
        link = SlowLink(tmp_path, port)
        with link.login(*HOSTUI, empty.path) as terminal:
            terminal.wait_for("Third, 2022: empty")
            assert terminal.send("115<enter><esc>q").wait_for_exit() == 0
        link.cut()
    assert [*cells(empty, "ENROL", "period", "grade").values()] == [*range(101, 116)]
