"""Bodies as Wavefront OBJ. Colour is given twice, at the vertices and as materials: programs read either."""

import numpy as np

from wassvar.pictures.writers.solids.bodies import Body

SHADES = 51
"""A material's red, green and blue have so many steps."""


def obj_and_mtl(bodies: list[Body], materials_file: str) -> tuple[bytes, bytes]:
    """The geometry, and the materials for the file that it names."""
    lines, materials, first = ["# Made by wassvar", f"mtllib {materials_file}"], [], 1
    for k, body in enumerate(bodies, 1):
        name = "_".join([str(k), *body.name.split()])
        lines.append(f"o {name}")
        for (x, y, z), (red, green, blue) in zip(body.vertices.tolist(), body.colours.tolist(), strict=True):
            lines.append(f"v {x:.5f} {y:.5f} {z:.5f} {red:.3f} {green:.3f} {blue:.3f}")
        lines += [f"vn {x:.4f} {y:.4f} {z:.4f}" for x, y, z in body.normals.tolist()]
        shades = np.rint(body.colours[body.triangles].mean(axis=1) * SHADES) / SHADES
        colours, kinds = np.unique(shades, axis=0, return_inverse=True)
        for kind, (red, green, blue) in enumerate(colours.tolist()):
            material = f"{name}_{kind + 1}"
            materials.append(
                f"newmtl {material}\nKd {red:.3f} {green:.3f} {blue:.3f}\nd {body.opacity:.3f}\n"
            )
            faces = body.triangles[kinds.ravel() == kind] + first
            lines += [f"usemtl {material}", *(f"f {a}//{a} {b}//{b} {c}//{c}" for a, b, c in faces.tolist())]
        first += len(body.vertices)
    return "\n".join([*lines, ""]).encode(errors="surrogateescape"), "\n".join(materials).encode()
