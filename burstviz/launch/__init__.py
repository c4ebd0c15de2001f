"""The ``burstviz`` command, and the JupyterLab that it starts."""
