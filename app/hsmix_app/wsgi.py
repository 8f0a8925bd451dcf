"""For gunicorn: hsmix_app.wsgi:server"""

from .web.host import Host
from .web.server import create_app
from .web.warm_up import before_forking

_host = Host.from_environment()
_app = create_app(_host)
before_forking(_app, _host)
server = _app.server
