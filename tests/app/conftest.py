import pytest

from tests.app.serving import App


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    """One running app for all the tests that leave it running. It compiles nothing ahead."""
    running = App(tmp_path_factory.mktemp("work"))
    yield running
    running.close()


@pytest.fixture
def start_app(tmp_path):
    """Start an app of the test's own. For a restart: ``first.close()``, then ``start_app(port=first.port)``."""
    started = []

    def start(folder=tmp_path / "work", **options):
        started.append(App(folder, **options))
        return started[-1]

    yield start
    for running in started:
        if running.process.returncode is None:
            running.close()
