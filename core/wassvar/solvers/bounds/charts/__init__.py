"""Exact changes of variables that rid a small model of its poles, base points and spare parameters."""
