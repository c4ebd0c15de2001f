"""The course as a static web site: ``python run.py site [FOLDER]``."""
