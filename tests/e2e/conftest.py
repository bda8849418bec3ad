import pytest

pytest.register_assert_rewrite("daemon")
from daemon import Daemon


@pytest.fixture(scope="module")
def cairn(tmp_path_factory):
    daemon = Daemon(tmp_path_factory.mktemp("cairn"))
    yield daemon
    daemon.stop()


@pytest.fixture
def launch(tmp_path):
    """Starts one daemon of the test's own."""
    started = []

    def start(*flags, **options):
        started.append(Daemon(tmp_path, *flags, **options))
        return started[0]

    yield start
    for daemon in started:
        daemon.stop()
