import json

import pytest


@pytest.fixture
def solved(robocell):
    def run(*arguments):
        status, out, err = robocell("solve", *arguments, "--json")
        assert status == 0, err
        return json.loads(out)

    return run
