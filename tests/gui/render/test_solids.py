"""3D files, read back by the letter of their specifications."""

import base64
import json
import struct

import numpy as np
import pytest

from tests.support.drawings import figure_of, octahedron, tangle
from tests.support.pictures import write_figure
from wassvar import InputError
from wassvar.pictures.writers.page import Page
from wassvar.view import Camera

ORANGE = (1.0, 0.5, 0.0, 1.0)


def read_gltf(path):
    """The document, and a function that gives an accessor's array."""
    content = path.read_bytes()
    if path.suffix == ".glb":
        magic, version, length, text_length, kind = struct.unpack_from("<4sIII4s", content)
        assert (magic, version, length, kind, text_length % 4) == (b"glTF", 2, len(content), b"JSON", 0)
        document, data = json.loads(content[20 : 20 + text_length]), content[28 + text_length :]
    else:
        document = json.loads(content)
        data = base64.b64decode(document["buffers"][0]["uri"].partition(",")[2])
    assert document["buffers"][0]["byteLength"] == len(data)

    def array(index):
        accessor = document["accessors"][index]
        start = document["bufferViews"][accessor["bufferView"]]["byteOffset"]
        dtype, each = {"SCALAR": ("<u4", 1), "VEC3": ("<f4", 3)}[accessor["type"]]
        return np.frombuffer(data, dtype, each * accessor["count"], start).reshape(-1, 3)

    return document, array


def volume(corners):
    return np.linalg.det(corners.astype(float)).sum() / 6


@pytest.mark.parametrize("ending", ["glb", "gltf"])
def test_gltf_keeps_a_solid_with_its_colour_and_opacity(tmp_path, ending):
    figure = figure_of(meshes=(octahedron(ORANGE, 0.5, 0.4),))
    document, array = read_gltf(write_figure(tmp_path / f"a.{ending}", figure, Camera(), Page()))
    (primitive,), (material,) = document["meshes"][0]["primitives"], document["materials"]
    attributes = primitive["attributes"]
    assert volume(array(attributes["POSITION"])[array(primitive["indices"])]) == pytest.approx(1 / 6)
    assert np.abs(array(attributes["COLOR_0"]) - (1, 0.214, 0)).max() < 1e-3  # linear light
    assert (material["alphaMode"], material["pbrMetallicRoughness"]["baseColorFactor"][3]) == ("BLEND", 0.4)


def test_every_part_becomes_a_body_whose_normals_agree_with_its_triangles(tmp_path):
    document, array = read_gltf(write_figure(tmp_path / "a.glb", tangle(), Camera(), Page()))
    assert [node["name"] for node in document["nodes"]] == [
        "model",
        "ball",
        "ball edge",
        "border",
        "axis",
        "mu",
    ]
    for mesh in document["meshes"]:
        (primitive,) = mesh["primitives"]
        triangles, normals = array(primitive["indices"]), array(primitive["attributes"]["NORMAL"])
        a, b, c = array(primitive["attributes"]["POSITION"])[triangles.T]
        assert np.linalg.norm(normals, axis=1) == pytest.approx(1, abs=1e-4)
        assert ((np.cross(b - a, c - a) * normals[triangles[:, 0]]).sum(axis=1) > 0).all()


def test_obj_has_coloured_vertices_and_names_its_materials_file(tmp_path):
    figure = figure_of(meshes=(octahedron(ORANGE, 0.5, 0.4),) * 2)
    path = write_figure(tmp_path / "my ball.obj", figure, Camera(), Page())
    rows = [line.split() for line in path.read_text().splitlines()]
    vertices = np.array([row[1:] for row in rows if row[0] == "v"], dtype=float)
    faces = np.array([[int(corner.split("/")[0]) - 1 for corner in row[1:]] for row in rows if row[0] == "f"])
    assert volume(vertices[faces, :3]) == pytest.approx(2 / 6)
    assert (vertices[:, 3:] == ORANGE[:3]).all()
    ((_, name),) = (row for row in rows if row[0] == "mtllib")
    materials = (tmp_path / name).read_text()
    assert all(f"newmtl {row[1]}\n" in materials for row in rows if row[0] == "usemtl")
    assert "Kd 1.000 0.510 0.000\nd 0.400" in materials


def test_a_figure_with_nothing_in_it_is_refused(tmp_path):
    with pytest.raises(InputError, match="every layer is off"):
        write_figure(tmp_path / "a.glb", figure_of(), Camera(), Page())
