web: gunicorn hsmix_app.wsgi:server --pythonpath app --bind ${HSMIX_HOST:-0.0.0.0}:$PORT
