import pytest

from wassvar_gui.render.opengl.support import SWITCH, obstacle
from wassvar_gui.views.figure_widget import FigureWidget


@pytest.fixture(params=["opengl", "painter"])
def back_end(request, qapp, monkeypatch):
    """Run the test on each way of drawing. An OpenGL case fails if a view falls back to the painter."""
    if request.param == "painter":
        monkeypatch.setenv(SWITCH, "1")
        yield request.param
        return
    assert obstacle() is None
    if request.param == "card":  # the way of a graphics card, on whatever driver is here
        monkeypatch.setattr("wassvar_gui.views.figure_widget.is_software", lambda: False)
    views, create = [], FigureWidget._opengl_canvas
    reasons, fall_back = [], FigureWidget._fall_back

    def record_view(view):
        canvas = create(view)
        views.append(type(canvas).__name__)
        return canvas

    def record_reason(view, reason):
        reasons.append(reason)
        fall_back(view, reason)

    monkeypatch.setattr(FigureWidget, "_opengl_canvas", record_view)
    monkeypatch.setattr(FigureWidget, "_fall_back", record_reason)
    yield request.param
    qapp.processEvents()
    assert "PainterCanvas" not in views and not reasons
