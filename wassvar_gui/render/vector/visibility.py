"""The visible parts of sheets, in an order in which painting one over another gives the right picture."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from wassvar.arrays import FloatArray
from wassvar_gui.render.occlusion import JITTER, candidates, insides
from wassvar_gui.render.triangles import positive_part, slopes
from wassvar_gui.render.vector.regions import Region, union
from wassvar_gui.render.vector.sheets import SPECK, Sheet

Piece = tuple[Sheet, Region]

UNSEEN = 2 / 255
"""Two panes of glass may be painted in the wrong order if that changes the colour by less."""


def visible_pieces(sheets: list[Sheet], page: Region) -> tuple[list[Piece], list[Piece]]:
    """The opaque pieces, which do not overlap, and the glass ones, from back to front."""
    sheets = sorted(sheets, key=lambda sheet: -sheet.depth)
    hiding: dict[Sheet, list[Region]] = defaultdict(list)
    beneath: dict[Sheet, list[Piece]] = defaultdict(list)
    for one, other in combinations(sheets, 2):
        if not (one.region.near(other.region) and _order_matters(one, other)):
            continue
        overlap = one.region & other.region
        if overlap.area < SPECK:
            continue
        one_leads, other_leads = _share_out(overlap, one, other)
        for front, back, region in ((one, other, one_leads), (other, one, other_leads)):
            if region and front.opacity >= 1:
                hiding[back].append(region)
            elif region and back.opacity < 1:
                beneath[front].append((back, region))
    seen = {sheet: ((sheet.region & page) - union(hiding[sheet])).solid() for sheet in sheets}
    opaque = [(sheet, region) for sheet, region in seen.items() if region and sheet.opacity >= 1]
    glass = {sheet: region for sheet, region in seen.items() if region and sheet.opacity < 1}
    return opaque, _back_to_front(glass, beneath)


def _order_matters(one: Sheet, other: Sheet) -> bool:
    if max(one.opacity, other.opacity) >= 1:
        return True
    contrast = (
        np.abs(one.colour - other.colour).max() if one.plane is not None and other.plane is not None else 1
    )
    return bool(one.opacity * other.opacity * contrast > UNSEEN)


def _back_to_front(waiting: dict[Sheet, Region], beneath: dict[Sheet, list[Piece]]) -> list[Piece]:
    """Panes stay whole where they can. Where they cross, one is painted in parts."""

    def blocked(sheet: Sheet) -> Region:
        parts = (region & waiting[back] for back, region in beneath[sheet] if back in waiting)
        return (union(parts) & waiting[sheet]).solid()

    pieces: list[Piece] = []
    while waiting:
        held, before = {}, len(pieces)
        for sheet in list(waiting):
            if region := blocked(sheet):
                held[sheet] = region
            else:
                pieces.append((sheet, waiting.pop(sheet)))
        if len(pieces) > before:
            continue
        # Cutting the faintest pane shows least, and planes need the fewest points to be cut.
        for sheet in sorted(held, key=lambda sheet: (sheet.plane is None, sheet.opacity)):
            if (free := (waiting[sheet] - held[sheet]).solid()).area > 1:
                pieces.append((sheet, free))
                waiting[sheet] = held[sheet]
                break
        else:  # only specks are in dispute
            sheet = min(held, key=lambda sheet: held[sheet].area)
            pieces.append((sheet, waiting.pop(sheet)))
    return pieces


def _share_out(overlap: Region, one: Sheet, other: Sheet) -> tuple[Region, Region]:
    """The parts of their overlap in which the one is nearer, and in which the other is."""
    if (other.plane is None, len(one.corners)) > (one.plane is None, len(other.corners)):
        second, first = _share_out(overlap, other, one)
        return first, second
    # Now the other is a plane if either is; the one's triangles carry the difference in depth.
    corners = one.corners[overlap.meets(one.corners), :, :3]
    if other.plane is not None:
        lead = corners[..., :2] @ other.plane[:2] + other.plane[2] - corners[..., 2]
    else:
        others = other.corners[overlap.meets(other.corners), :, :3]
        lead = _lead_over(corners, others, other.depth - one.depth)
    lead[np.abs(lead) < 1e-6] = 0
    if (lead <= 0).all():
        return Region([]), overlap
    if (lead >= 0).all():
        return overlap, Region([])
    nearer = Region.covered_by(positive_part(corners, lead)[0]).sealed()
    return overlap & nearer, overlap - nearer


def _lead_over(corners: FloatArray, others: FloatArray, on_average: float) -> FloatArray:
    """(t, 3): how much nearer each corner is than a curved sheet; off that sheet, as much as close by."""
    from scipy.spatial import KDTree

    centres = corners.mean(axis=1)
    at_centres = _depths(centres, others) - centres[:, 2]
    known = np.isfinite(at_centres)
    if not known.any():
        theirs = others.mean(axis=1)
        behind = theirs[:, 2] - _depths(theirs, corners)
        verdict = np.nanmean(behind) if np.isfinite(behind).any() else on_average
        return np.full(corners.shape[:2], verdict)
    if np.ptp(np.sign(at_centres[known])) == 0:
        return np.full(corners.shape[:2], at_centres[known].mean())
    points = corners.reshape(-1, 3)
    lead = _depths(points, others) - points[:, 2]
    unsure = ~(np.abs(lead) > 1e-2)  # off the sheet, or on a fold that the two have in common
    lead[unsure] = at_centres[known][KDTree(centres[known, :2]).query(points[unsure, :2])[1]]
    return lead.reshape(-1, 3)


def _depths(points: FloatArray, corners: FloatArray) -> FloatArray:
    """The depth of a sheet's triangles at each of (p, 3) points; NaN where there is none."""
    points = points + JITTER
    point, triangle = candidates(np.stack([points, points], axis=1), corners)
    within = (insides(points[point, None], corners[triangle]) > 0).all(axis=(0, 1))
    point, hit = point[within], corners[triangle[within]]
    depths = np.full(len(points), np.nan)
    depths[point] = hit[:, 0, 2] + (slopes(hit)[..., 0] * (points[point, :2] - hit[:, 0, :2])).sum(axis=1)
    return depths
