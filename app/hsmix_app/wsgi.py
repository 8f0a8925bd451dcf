"""For gunicorn: hsmix_app.wsgi:server"""

from .web.server import create_app
from .web.settings import Settings
from .web.warm_up import before_forking

_settings = Settings.from_environment()
_app = create_app(_settings)
before_forking(_app, _settings)
server = _app.server
