"""Users' tables of points. The accepted forms are listed in docs/your-data.md."""
