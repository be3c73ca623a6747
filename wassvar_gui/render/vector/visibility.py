"""The visible parts of sheets, in an order in which painting one over another gives the right picture."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from wassvar_gui.render.triangles import positive_part
from wassvar_gui.render.vector.layering import CLOSE, common_parts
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
    _fill_holes(seen, page)
    opaque = [(sheet, region) for sheet, region in seen.items() if region and sheet.opacity >= 1]
    glass = {sheet: region for sheet, region in seen.items() if region and sheet.opacity < 1}
    return opaque, _back_to_front(glass, beneath)


def _fill_holes(seen: dict[Sheet, Region], page: Region) -> None:
    """Three layers that all but coincide may each hide the next. One of them must show there."""
    opaque = [sheet for sheet in reversed(seen) if sheet.opacity >= 1]
    holes = (union(sheet.region for sheet in opaque) & page) - union(seen[sheet] for sheet in opaque)
    for sheet in opaque:
        if holes and (holes := holes.solid()) and (share := holes & sheet.region):
            seen[sheet], holes = union([seen[sheet], share]).sealed(), holes - share


def _order_matters(one: Sheet, other: Sheet) -> bool:
    if max(one.opacity, other.opacity) >= 1:
        return True
    contrast = np.maximum(one.lightest - other.darkest, other.lightest - one.darkest).max()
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
    if other.plane is None and one.plane is not None:
        second, first = _share_out(overlap, other, one)
        return first, second
    corners = one.corners[overlap.meets(one.corners), :, :3]
    if other.plane is not None:
        parts, source = corners, np.arange(len(corners))
        lead = corners[..., :2] @ other.plane[:2] + other.plane[2] - corners[..., 2]
    else:
        parts, source, lead = common_parts(corners, other.corners[overlap.meets(other.corners), :, :3])
    lead[np.abs(lead) < 1e-6] = 0
    margin = CLOSE if one.mesh == other.mesh and one.plane is None else 0.0
    behind, before = -lead.min(initial=0), lead.max(initial=0)
    if min(behind, before) <= margin:
        return (overlap, Region([])) if before > behind else (Region([]), overlap)
    lead += margin
    beaten = np.bincount(source, (lead < 0).any(axis=1), len(corners)) > 0
    cut = positive_part(parts[beaten[source]], lead[beaten[source]])[0]
    nearer = Region.covered_by(np.concatenate([corners[~beaten], cut])).sealed()
    return overlap & nearer, overlap - nearer
