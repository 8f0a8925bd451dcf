"""For gunicorn: hsmix_app.wsgi:server"""

from .server import create_app

server = create_app().server
