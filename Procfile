web: gunicorn hsmix_app.wsgi:server --pythonpath app --bind 0.0.0.0:$PORT
