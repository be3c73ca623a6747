"""A film as a GIF that loops. All frames share one palette, so that no colour flickers."""

import io
import math

import numpy as np
from PIL import Image
from PySide6.QtGui import QImage

from wassvar.base.arrays import FloatArray
from wassvar.pictures.writers.animation.motions import Film
from wassvar.pictures.writers.animation.palette import GROUND, choose_palette, indexed
from wassvar.pictures.writers.page import Page
from wassvar.pictures.writers.progress import Progress
from wassvar_gui.render.bitmap import figure_image

FRAME_MS = 60
PALETTE_SHOTS, PALETTE_PIXELS = 6, 150_000
"""The palette is chosen from this many shots, spread over the film, and about this many pixels of each."""


def gif_bytes(film: Film, page: Page, progress: Progress) -> bytes:
    """The GIF file. It has no partial transparency, so edges are blended with the theme's background."""
    shares = sorted(set(film.shares))
    first = list(dict.fromkeys(shares[k] for k in np.linspace(0, len(shares) - 1, PALETTE_SHOTS, dtype=int)))
    samples = {}
    for share in first:
        samples[share] = _Shot(film, share, page)
        progress(len(samples) / len(shares))
    every = max(round(math.sqrt(page.width * page.height / PALETTE_PIXELS)), 1)
    palette = choose_palette([shot.colours[::every, ::every] for shot in samples.values()], samples[0].ground)
    frames = {share: shot.frame(palette) for share, shot in samples.items()}
    for share in shares:
        if share not in frames:
            frames[share] = _Shot(film, share, page).frame(palette)
            progress(len(frames) / len(shares))
    opening, *rest = (frames[share] for share in film.shares)
    clearing = {"transparency": GROUND, "disposal": 2} if page.transparent else {}
    file = io.BytesIO()
    opening.save(file, "GIF", save_all=True, append_images=rest, duration=FRAME_MS, loop=0, **clearing)
    return file.getvalue()


class _Shot:
    """One frame in full colour, before it is reduced to the palette."""

    def __init__(self, film: Film, share: float, page: Page) -> None:
        figure, camera = film.shot(share)
        image = figure_image(figure, camera, Page(page.width, page.height, True, page.text_scale), "film")
        image.convertTo(QImage.Format.Format_RGBA8888)
        drawn = Image.frombytes("RGBA", (page.width, page.height), bytes(image.constBits()))
        red, green, blue = (round(255 * channel) for channel in figure.background[:3])
        grounded = Image.new("RGB", drawn.size, (red, green, blue))
        grounded.paste(drawn, mask=drawn)
        self.ground, self.colours = np.array([red, green, blue], dtype=float), np.asarray(grounded)
        self.empty = np.asarray(drawn.getchannel("A")) < 8

    def frame(self, palette: FloatArray) -> Image.Image:
        entries = indexed(self.colours, palette)
        entries[self.empty] = GROUND
        frame = Image.fromarray(entries)
        frame.putpalette(palette.astype(np.uint8).tobytes())
        return frame
