"""Bodies as Wavefront OBJ, with a colour after each vertex, and the materials that give their opacity."""

from wassvar_gui.render.solids.bodies import Body


def obj_bytes(bodies: list[Body], materials_file: str) -> bytes:
    """The geometry. It names the file that holds `mtl_bytes`."""
    lines, first = ["# Made by wassvar", f"mtllib {materials_file}"], 1
    for k, body in enumerate(bodies):
        lines += [f"o {_name(body, k)}", f"usemtl {_name(body, k)}"]
        for (x, y, z), (red, green, blue) in zip(body.vertices.tolist(), body.colours.tolist(), strict=True):
            lines.append(f"v {x:.5f} {y:.5f} {z:.5f} {red:.3f} {green:.3f} {blue:.3f}")
        lines += [f"vn {x:.4f} {y:.4f} {z:.4f}" for x, y, z in body.normals.tolist()]
        lines += [f"f {a}//{a} {b}//{b} {c}//{c}" for a, b, c in (body.triangles + first).tolist()]
        first += len(body.vertices)
    return "\n".join([*lines, ""]).encode(errors="surrogateescape")


def mtl_bytes(bodies: list[Body]) -> bytes:
    """Each body's opacity, and its mean colour for programs that ignore those of the vertices."""
    lines = []
    for k, body in enumerate(bodies):
        red, green, blue = body.colours.mean(axis=0).tolist()
        lines += [
            f"newmtl {_name(body, k)}",
            f"Kd {red:.3f} {green:.3f} {blue:.3f}",
            f"d {body.opacity:.3f}",
            "",
        ]
    return "\n".join(lines).encode()


def _name(body: Body, index: int) -> str:
    return "_".join([str(index + 1), *body.name.split()])
