"""A plant's own column may have the header of one that only the checks read."""

import pytest

STANDARD = "carton"


def test_a_type_that_is_none_of_the_choices_is_left_blank_with_a_warning(sector):
    glue = {"kind": "material", "name": "glue", "amount": 10, "unit": "kg", "材料类别": "主料"}
    box = {"product": "box", "amount": 100, "unit": "kg"}
    result = sector(box, flows=[{**glue, "factor": "2 kgCO2e/kg"}] * 9)
    assert result.total == pytest.approx(9 * 10 * 2 / 100)
    (warning,) = (f for f in result.findings if f.rule == "input.unused")
    assert "“主料” is not one of the choices" in str(warning.message)
