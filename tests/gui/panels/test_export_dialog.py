"""Pictures out of the window, asked for as a user does."""

import numpy as np
from PIL import Image
from PySide6.QtGui import QGuiApplication, QImage

from tests.support.pictures import pixels_of
from tests.support.user import choose, click, name_file, press, type_into, until
from wassvar import load_scene
from wassvar.view import Camera


def open_dialog(window):
    press(window, "Ctrl+E")
    return window.pictures.dialog


def test_the_dialog_saves_and_copies_the_picture_at_the_current_camera(make_window, tmp_path):
    window = make_window("hardy-weinberg")
    dialog = open_dialog(window)
    before = dialog.preview.grab().toImage()
    window.session.set_camera(Camera(zoom=1.5))
    until(lambda: dialog.preview.grab().toImage() != before)

    dialog.form.across.setValue(300)
    dialog.form.down.setValue(200)
    click(dialog.form.transparent)
    click(dialog.save_button)
    name_file(window, tmp_path / "figure")
    until(lambda: dialog.status.text() == "Saved figure.png.")
    pixels = pixels_of(tmp_path / "figure.png")
    assert (pixels.shape, pixels[0, 0, 3]) == ((200, 300, 4), 0)
    assert load_scene(tmp_path / "figure.png") == window.session.scene

    QGuiApplication.clipboard().clear()
    click(dialog.copy_button)
    until(lambda: "clipboard" in dialog.status.text())
    copied = QGuiApplication.clipboard().image().convertToFormat(QImage.Format.Format_RGBA8888)
    assert np.array_equal(np.array(copied.constBits()).reshape(pixels.shape), pixels)


def test_a_refused_or_stopped_export_says_so_and_writes_nothing(make_window, tmp_path):
    dialog = open_dialog(make_window("hardy-weinberg"))
    choose(dialog.form.format, ".gif")
    choose(dialog.form.motion, "mu")
    type_into(dialog.form.end, "1, 2")
    dialog.save(tmp_path / "a.gif")
    assert "end of μ" in dialog.status.text() and "3" in dialog.status.text()
    type_into(dialog.form.end, "1, 2, 3")
    dialog.save(tmp_path / "missing" / "a.gif")
    assert "no folder" in dialog.status.text()
    dialog.save(tmp_path / "a.gif")
    assert not dialog.save_button.isEnabled()
    click(dialog.close_button)
    assert "Nothing was written" in dialog.status.text()
    assert dialog.isVisible() and dialog.save_button.isEnabled()
    assert not list(tmp_path.glob("*.gif"))


def test_the_main_picture_is_copied_by_a_shortcut(make_window):
    window, clipboard = make_window("hardy-weinberg"), QGuiApplication.clipboard()
    clipboard.clear()
    press(window, "Ctrl+Shift+C")
    until(lambda: not clipboard.image().isNull())
    assert clipboard.image().size().toTuple() == (1600, 1200)


def test_a_screenshot_shows_the_tetrahedron_and_carries_the_scene(window, tmp_path):
    press(window, "Ctrl+Shift+E")
    name_file(window, tmp_path / "shot.png")
    view = window.stage.view
    corner = view.mapTo(window, view.rect().topLeft())
    with Image.open(tmp_path / "shot.png") as image:
        assert image.size == (window.size() * window.devicePixelRatioF()).toTuple()
        part = image.resize(window.size().toTuple()).crop(view.rect().translated(corner).getCoords())
    assert (np.asarray(part.convert("HSV"))[..., 1] > 100).mean() > 0.05
    assert load_scene(tmp_path / "shot.png") == window.session.scene
