"""What a material's name is taken for."""

import pytest

from cfp_paper.routes import MATERIALS


@pytest.mark.parametrize(
    ("name", "kind"), [("浆糊", "other"), ("木浆", "paper"), ("全木浆双胶纸", "paper")]
)
def test_paste_is_no_pulp(name, kind):
    assert MATERIALS.of_name(name) == kind
