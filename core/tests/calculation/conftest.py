import pytest


@pytest.fixture
def rules():
    return lambda footprint: {finding.rule for finding in footprint.findings}
