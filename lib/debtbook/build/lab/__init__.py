"""The book's folder in JupyterLab. ``config/`` has the settings, which Binder uses too."""
