import pytest

import cfp


@pytest.fixture
def study_of(plant):
    return lambda *flows, **rest: cfp.build(plant(*flows, **rest))


@pytest.fixture
def material():
    """A row of so many kg, with a typed factor in kgCO2e/kg or with none."""

    def row(name, kg, factor=None, **more):
        typed = {} if factor is None else {"factor": f"{factor} kgCO2e/kg"}
        return {"kind": "material", "name": name, "amount": kg, "unit": "kg", **typed, **more}

    return row


@pytest.fixture
def co2():
    """A direct emission, which has no factor to vary."""
    return lambda kg, **more: {"kind": "emission", "name": "CO2", "amount": kg, "unit": "kg"} | more


@pytest.fixture
def factor():
    def row(name, value, uncertainty):
        stated = {"unit": "kgCO2e/kg", "source": "made up", "uncertainty": uncertainty}
        return {"name": name, "value": value, **stated}

    return row


@pytest.fixture
def output():
    def row(process, product, kg=1000, **more):
        return {"process": process, "product": product, "amount": kg, "unit": "kg", **more}

    return row
