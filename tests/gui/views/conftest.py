import pytest

from wassvar_gui.render.opengl.support import SWITCH, obstacle


@pytest.fixture(params=["opengl", "painter"])
def back_end(request, qapp, monkeypatch):
    """Run the test on each way of drawing."""
    if request.param == "painter":
        monkeypatch.setenv(SWITCH, "1")
    elif reason := obstacle():
        pytest.skip(f"no OpenGL: {reason}")
    return request.param
