"""A test client that waits for slow work, so that no test depends on the machine's speed."""

from flask.testing import FlaskClient

from components.server.waiting import StillWorkingError
from tests.support.servers import wait_until


class ReloadingClient(FlaskClient):
    """Asks again while the server says that it is still at work, as an embed's frame does."""

    def get(self, *arguments, **options):
        def finished():
            response = self.open(*arguments, method="GET", **options)
            if response.status_code == 429 and StillWorkingError().reason in response.text:
                return None
            return response

        return wait_until(finished, 180)
