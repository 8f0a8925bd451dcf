"""For gunicorn: hsmix_app.wsgi:server"""

from .web.server import create_app

server = create_app().server
