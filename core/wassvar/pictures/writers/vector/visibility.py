"""The visible parts of patches, in an order in which painting one over another gives the right picture."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from wassvar.pictures.writers.screen.triangles import positive_part
from wassvar.pictures.writers.vector.layering import CLOSE, common_parts
from wassvar.pictures.writers.vector.patches import SPECK, ScreenPatch
from wassvar.pictures.writers.vector.regions import ScreenRegion, union

Piece = tuple[ScreenPatch, ScreenRegion]

UNSEEN = 2 / 255
"""Two panes of glass may be painted in the wrong order if that changes the colour by less."""


def visible_pieces(patches: list[ScreenPatch], page: ScreenRegion) -> tuple[list[Piece], list[Piece]]:
    """The opaque pieces, which do not overlap, and the glass ones, from back to front."""
    patches = sorted(patches, key=lambda patch: -patch.depth)
    hiding: dict[ScreenPatch, list[ScreenRegion]] = defaultdict(list)
    beneath: dict[ScreenPatch, list[Piece]] = defaultdict(list)
    for one, other in combinations(patches, 2):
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
    seen = {patch: ((patch.region & page) - union(hiding[patch])).solid() for patch in patches}
    _fill_holes(seen, page)
    opaque = [(patch, region) for patch, region in seen.items() if region and patch.opacity >= 1]
    glass = {patch: region for patch, region in seen.items() if region and patch.opacity < 1}
    return opaque, _back_to_front(glass, beneath)


def _fill_holes(seen: dict[ScreenPatch, ScreenRegion], page: ScreenRegion) -> None:
    """Give a patch any spot left bare because three layers that all but coincide each hide the next."""
    opaque = [patch for patch in reversed(seen) if patch.opacity >= 1]
    holes = (union(patch.region for patch in opaque) & page) - union(seen[patch] for patch in opaque)
    for patch in opaque:
        if holes and (holes := holes.solid()) and (share := holes & patch.region):
            seen[patch], holes = union([seen[patch], share]).sealed(), holes - share


def _order_matters(one: ScreenPatch, other: ScreenPatch) -> bool:
    if max(one.opacity, other.opacity) >= 1:
        return True
    contrast = np.maximum(one.lightest - other.darkest, other.lightest - one.darkest).max()
    return bool(one.opacity * other.opacity * contrast > UNSEEN)


def _back_to_front(
    waiting: dict[ScreenPatch, ScreenRegion], beneath: dict[ScreenPatch, list[Piece]]
) -> list[Piece]:
    """Put transparent patches in the order of painting. Where two cross, one is painted in parts."""

    def blocked(patch: ScreenPatch) -> ScreenRegion:
        parts = (region & waiting[back] for back, region in beneath[patch] if back in waiting)
        return (union(parts) & waiting[patch]).solid()

    pieces: list[Piece] = []
    while waiting:
        held, before = {}, len(pieces)
        for patch in list(waiting):
            if region := blocked(patch):
                held[patch] = region
            else:
                pieces.append((patch, waiting.pop(patch)))
        if len(pieces) > before:
            continue
        # Cutting the faintest pane shows least, and planes need the fewest points to be cut.
        for patch in sorted(held, key=lambda patch: (patch.plane is None, patch.opacity)):
            if (free := (waiting[patch] - held[patch]).solid()).area > 1:
                pieces.append((patch, free))
                waiting[patch] = held[patch]
                break
        else:  # only specks are in dispute
            patch = min(held, key=lambda patch: held[patch].area)
            pieces.append((patch, waiting.pop(patch)))
    return pieces


def _share_out(
    overlap: ScreenRegion, one: ScreenPatch, other: ScreenPatch
) -> tuple[ScreenRegion, ScreenRegion]:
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
        return (overlap, ScreenRegion([])) if before > behind else (ScreenRegion([]), overlap)
    lead += margin
    beaten = np.bincount(source, (lead < 0).any(axis=1), len(corners)) > 0
    cut = positive_part(parts[beaten[source]], lead[beaten[source]])[0]
    nearer = ScreenRegion.covered_by(np.concatenate([corners[~beaten], cut])).sealed()
    return overlap & nearer, overlap - nearer
