"""The steps of ``paemap``."""
