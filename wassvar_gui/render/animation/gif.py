"""A film as a GIF that loops. All frames share one palette, so that no colour flickers."""

import io

import numpy as np
from PIL import Image
from PySide6.QtGui import QImage

from wassvar_gui.figure.theme import hex_code
from wassvar_gui.render.animation.motions import Film
from wassvar_gui.render.bitmap import figure_image
from wassvar_gui.render.page import Page
from wassvar_gui.render.progress import Progress

FRAME_MS = 60
PALETTE_SHOTS = 6
"""The palette is chosen from this many shots, spread over the film."""

GROUND = 255
"""The palette's last entry is the ground's colour, exactly."""


def gif_bytes(film: Film, page: Page, progress: Progress) -> bytes:
    """The file. On a transparent ground its edges are blended for the theme's, since a GIF has no alpha."""
    shares = sorted(set(film.shares))
    first = list(dict.fromkeys(shares[k] for k in np.linspace(0, len(shares) - 1, PALETTE_SHOTS, dtype=int)))
    samples = {}
    for share in first:
        samples[share] = _Shot(film, share, page)
        progress(len(samples) / len(shares))
    palette = _palette([shot.colours for shot in samples.values()])
    frames = {share: shot.indexed(palette) for share, shot in samples.items()}
    for share in shares:
        if share not in frames:
            frames[share] = _Shot(film, share, page).indexed(palette)
            progress(len(frames) / len(shares))
    opening, *rest = (frames[share] for share in film.shares)
    clearing = {"transparency": GROUND, "disposal": 2} if page.transparent else {}
    file = io.BytesIO()
    opening.save(file, "GIF", save_all=True, append_images=rest, duration=FRAME_MS, loop=0, **clearing)
    return file.getvalue()


class _Shot:
    """One moment in full colour."""

    def __init__(self, film: Film, share: float, page: Page) -> None:
        figure, camera = film.shot(share)
        image = figure_image(figure, camera, Page(page.width, page.height, True, page.text_scale))
        image.convertTo(QImage.Format.Format_RGBA8888)
        drawn = Image.frombytes("RGBA", (page.width, page.height), bytes(image.constBits()))
        self.ground = bytes.fromhex(hex_code(figure.background)[1:])
        self.colours = Image.new("RGB", drawn.size, hex_code(figure.background))
        self.colours.paste(drawn, mask=drawn)
        self.empty = drawn.getchannel("A").point(lambda alpha: 255 * (alpha < 16))

    def indexed(self, palette: Image.Image) -> Image.Image:
        frame = self.colours.quantize(palette=palette, dither=Image.Dither.NONE)
        colours = bytes(palette.getpalette() or ())[: 3 * GROUND]
        frame.putpalette(colours.ljust(3 * GROUND, b"\0") + self.ground)
        frame.paste(GROUND, mask=self.empty)
        return frame


def _palette(images: list[Image.Image]) -> Image.Image:
    """A colour counts as the root of its area, or a small marker would lose its own to the large fields."""
    pixels = np.concatenate([np.asarray(image.convert("RGBX")).view("<u4").ravel() for image in images])
    codes, counts = np.unique(pixels, return_counts=True)
    sample = np.repeat(codes, np.sqrt(counts).astype(np.int64))
    strip = Image.frombytes("RGBX", (len(sample), 1), sample.tobytes()).convert("RGB")
    return strip.quantize(GROUND, Image.Quantize.MAXCOVERAGE, kmeans=len(codes) // 50)
