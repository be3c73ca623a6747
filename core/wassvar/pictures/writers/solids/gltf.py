"""Bodies as glTF 2.0: one node, mesh and material for each."""

import base64
import json
import struct
from typing import Any

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.pictures.writers.solids.bodies import Body

FLOAT, UNSIGNED_INT = 5126, 5125
VERTEX_BUFFER, INDEX_BUFFER = 34962, 34963


def glb_bytes(bodies: list[Body], title: str) -> bytes:
    """A .glb file: the binary form."""
    document, data = _document(bodies, title)
    text = json.dumps(document, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def gltf_bytes(bodies: list[Body], title: str) -> bytes:
    """A .gltf file: JSON, with the arrays inside it."""
    document, data = _document(bodies, title)
    document["buffers"][0]["uri"] = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    return json.dumps(document, indent=1).encode()


def _document(bodies: list[Body], title: str) -> tuple[dict[str, Any], bytes]:
    data = bytearray()
    views: list[dict[str, int]] = []
    accessors: list[dict[str, Any]] = []

    def store(array: np.ndarray) -> int:
        """Append (n, 3) floats or (n,) indices, and give their accessor."""
        indices = array.ndim == 1
        array = array.astype("<u4" if indices else "<f4")
        target = INDEX_BUFFER if indices else VERTEX_BUFFER
        views.append({"buffer": 0, "byteOffset": len(data), "byteLength": array.nbytes, "target": target})
        data.extend(array.tobytes())
        accessors.append(
            {
                "bufferView": len(views) - 1,
                "componentType": UNSIGNED_INT if indices else FLOAT,
                "count": len(array),
                "type": "SCALAR" if indices else "VEC3",
                "min": np.atleast_1d(array.min(axis=0)).tolist(),
                "max": np.atleast_1d(array.max(axis=0)).tolist(),
            }
        )
        return len(accessors) - 1

    meshes = []
    for k, body in enumerate(bodies):
        arrays = {"POSITION": body.vertices, "NORMAL": body.normals, "COLOR_0": _linear(body.colours)}
        attributes = {name: store(array) for name, array in arrays.items()}
        primitive = {"attributes": attributes, "indices": store(body.triangles.ravel()), "material": k}
        meshes.append({"name": body.name, "primitives": [primitive]})
    document = {
        "asset": {"version": "2.0", "generator": "wassvar"},
        "scene": 0,
        "scenes": [{"name": title, "nodes": list(range(len(bodies)))}],
        "nodes": [{"name": body.name, "mesh": k} for k, body in enumerate(bodies)],
        "meshes": meshes,
        "materials": [_material(body) for body in bodies],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{"byteLength": len(data)}],
    }
    return document, bytes(data)


def _material(body: Body) -> dict[str, Any]:
    matt = {"baseColorFactor": [1, 1, 1, body.opacity], "metallicFactor": 0, "roughnessFactor": 0.8}
    return {
        "name": body.name,
        "pbrMetallicRoughness": matt,
        "alphaMode": "BLEND" if body.opacity < 1 else "OPAQUE",
        "doubleSided": not body.closed,
    }


def _linear(colours: FloatArray) -> FloatArray:
    """glTF's vertex colours are linear, not sRGB."""
    return np.where(colours <= 0.04045, colours / 12.92, ((colours + 0.055) / 1.055) ** 2.4).clip(0, 1)
