import pytest

from tests.support.web import RunningWeb


@pytest.fixture
def start_web(home):
    started = []

    def run(*arguments, **settings):
        started.append(RunningWeb(home, *arguments, **settings))
        return started[-1]

    yield run
    for each in started:
        if each.process.poll() is None:
            assert each.stop() == 0
        assert "Traceback" not in each.log.read_text()


@pytest.fixture
def web(start_web):
    return start_web()
