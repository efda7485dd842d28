"""Text and the other entities that are not geometry pass from DXF to DXF, with all that they refer to."""
from collections import Counter

import pytest
from drawn import add_box, checked, converted, new, save, tags
from ezdxf.math import Vec2
from ezdxf.render.arrows import ARROWS
from ezdxf.render.mleader import ConnectionSide
from pytest import approx
from runs import box, refusal, run, write

import vesica

KEEP = "--keep-other"
NOTE = "a long note, " * 60 + "\\Pin Grüße"


def with_styles(version):
    """Arrows are solids, not ticks: ezdxf 0.18 finds fault with any R12 polyline in a block, its own too."""
    document = new(version, setup=True)
    for style in document.dimstyles:
        style.set_arrows(blk=ARROWS.closed_filled)
    return document


def annotated(version):
    document = with_styles(version)
    space = document.modelspace()
    document.layers.add("NOTES", color=2, linetype="DASHED")
    document.styles.add("LABEL", font="isocp.shx")
    document.appids.add("SHOP")
    space.add_circle((0, 0), 10)
    text = space.add_text(" Maß 1", dxfattribs={"style": "LABEL", "layer": "NOTES", "insert": (3, 4),
                                                "valign": 2})
    text.set_xdata("SHOP", [(1000, "job"), (1070, 7)])
    space.add_linear_dim((0, 15), (-10, 0), (10, 0), dimstyle="EZDXF").render()
    space.add_radius_dim((0, 0), radius=10, angle=45, dimstyle="EZ_RADIUS").render()
    space.add_solid([(0, 0), (1, 0), (0, 1)])
    space.add_polyface().append_face([(0, 0, 0), (1, 0, 1), (1, 1, 2)])
    mark, tag = document.blocks.new("MARK", base_point=(1, 1)), document.blocks.new("TAG")
    mark.add_line((0, 0), (1, 1))
    mark.add_text("M")
    tag.add_blockref("MARK", (2, 2))
    tag.add_circle((0, 0), 1)
    tag.add_attdef("NO", (0, 0))
    space.add_blockref("TAG", (30, 0), {"rotation": 30}).add_attrib("NO", "17", (30, 0))
    return document


def kinds(space):
    return Counter(each.dxftype() for each in space)


def assert_refers_to_nothing_missing(path):
    written = tags(path)
    handles = [value for code, value in written if code in (5, 105)]
    assert len(set(handles)) == len(handles) and max(handles, key=lambda each: int(each, 16)) == handles[0]
    pointers = {value for code, value in written if 320 <= code < 370 or code in (390, 1005)}
    assert pointers - {"0"} <= set(handles)


@pytest.mark.parametrize("source, target", [("R12", "R2010"), ("R2000", "R2010"), ("R2018", "R2010"),
                                            ("R12", "R12"), ("R2010", "R12")])
def test_text_dimensions_and_the_rest_of_blocks_pass(tmp_path, source, target):
    original = annotated(source)
    path = save(original, tmp_path / "in.dxf")
    done = run("convert", path, tmp_path / "out.dxf", KEEP, "--co", f"VERSION={target}")
    assert "skipped" not in done.stderr
    result = checked(tmp_path / "out.dxf")
    space = result.modelspace()
    assert kinds(space) == {"CIRCLE": 2, "LINE": 1, "TEXT": 1, "DIMENSION": 2, "SOLID": 1, "POLYLINE": 1,
                            "INSERT": 1}
    [text], [insert], [mesh] = space.query("TEXT"), space.query("INSERT"), space.query("POLYLINE")
    assert (text.dxf.text, text.dxf.insert, text.dxf.valign) == (" Maß 1", (3, 4), 2)
    assert list(text.get_xdata("SHOP")) == [(1000, "job"), (1070, 7)] and "SHOP" in result.appids
    assert result.styles.get(text.dxf.style).dxf.font == "isocp.shx"
    assert (result.layers.get("NOTES").color, result.layers.get("NOTES").dxf.linetype) == (2, "DASHED")
    assert (insert.dxf.rotation, insert.get_attrib_text("NO"), len(list(mesh.faces()))) == (30, "17", 1)
    assert kinds(result.blocks["TAG"]) == {"INSERT": 1, "ATTDEF": 1}
    assert kinds(result.blocks["MARK"]) == {"TEXT": 1}
    assert result.blocks["MARK"].block.dxf.base_point == (1, 1)
    for copy, given in zip(space.query("DIMENSION"), original.modelspace().query("DIMENSION")):
        assert (copy.dxf.dimstyle, copy.dxf.defpoint) == (given.dxf.dimstyle, given.dxf.defpoint)
        lacking = Counter({"MTEXT": 1} if target == "R12" else {})
        assert kinds(copy.get_geometry_block()) == kinds(given.get_geometry_block()) - lacking
    if target != "R12":
        assert_refers_to_nothing_missing(tmp_path / "out.dxf")
    assert len(vesica.read_dxf(tmp_path / "out.dxf", warn=len)) == 3


@pytest.mark.parametrize("has_template", [False, True])
def test_an_attribute_passes_though_its_block_is_all_geometry(tmp_path, has_template):
    document = new()
    document.blocks.new("T").add_circle((0, 0), 1)
    if has_template:
        document.blocks["T"].add_attdef("KIND", (0, 0))
    document.modelspace().add_blockref("T", (9, 9)).add_attrib("KIND", "oak", (9, 9))
    insert, circle = converted(save(document, tmp_path / "in.dxf"), KEEP).modelspace()
    assert (insert.get_attrib_text("KIND"), kinds(insert.block())) == ("oak", {"ATTDEF": 1})
    assert circle.dxf.center == (9, 9)


def later_entities(path):
    document = with_styles("R2018")
    space = document.modelspace()
    space.add_circle((0, 0), 10)
    space.add_mtext(NOTE, {"style": "OpenSans"})
    space.add_leader([(0, 0), (5, 5), (8, 5)])
    leader = space.add_multileader_mtext("Standard")
    leader.set_content("here")
    leader.add_leader_line(ConnectionSide.left, [Vec2(-20, -15)])
    leader.build(insert=Vec2(5, 0))
    space.add_mline([(0, 0), (9, 0)])
    space.add_image(document.add_image_def("logo.png", (64, 64)), (0, 0), (4, 4))
    space.add_xline((0, 0), (1, 1))
    space.add_circle((0, 0), 1, {"lineweight": 211})
    space.add_3dsolid()
    document.layout().add_text("title")
    # ezdxf does not write the code for an invisible entity.
    hidden = save(document, path).read_bytes().replace(b"370\n211\n", b" 60\n1\n")
    path.write_bytes(hidden)
    return path


def test_entities_that_point_to_objects_pass(tmp_path):
    run("convert", later_entities(tmp_path / "in.dxf"), tmp_path / "out.dxf", KEEP)
    result = checked(tmp_path / "out.dxf")
    assert_refers_to_nothing_missing(tmp_path / "out.dxf")
    note, _, leader, double, image, _, hidden, _ = result.modelspace()
    assert (note.text, leader.context.mtext.default_content, hidden.dxf.invisible) == (NOTE, "here", 1)
    assert result.entitydb[leader.dxf.style_handle].dxftype() == "MLEADERSTYLE"
    assert (double.style.dxf.name, image.image_def.dxf.filename) == ("Standard", "logo.png")
    assert [each.dxf.text for each in result.layout().query("TEXT")] == ["title"]


def test_r12_tells_of_the_entities_that_it_lacks(tmp_path):
    source = later_entities(tmp_path / "in.dxf")
    assert "such as MTEXT" in run("convert", source, tmp_path / "out.dxf", KEEP, "--co", "VERSION=R12").stderr
    assert kinds(checked(tmp_path / "out.dxf").modelspace()) == {"CIRCLE": 1}


def test_a_solid_with_binary_data_stays_skipped(tmp_path):
    source = tmp_path / "in.dxf"
    words = "0 SECTION 2 ENTITIES 0 3DSOLID 100 AcDbEntity 0 TEXT 1 a 0 ENDSEC 0 EOF"
    source.write_text(words.replace(" ", "\n"))
    assert vesica.read_dxf(source, keep_other=True, warn=len).skipped == {"3DSOLID": 1}


def test_only_the_chosen_layer_passes_even_from_within_blocks(tmp_path):
    document = new()
    block = document.blocks.new("B")
    for layer in "0", "A", "B":
        block.add_text(f"on {layer}", dxfattribs={"layer": layer})
    add_box(document.modelspace(), 0, 0, 1, 1, layer="A")
    for layer in "A", "B":
        document.modelspace().add_blockref("B", (0, 0), {"layer": layer})
        document.modelspace().add_text(layer, dxfattribs={"layer": layer})
    space = converted(save(document, tmp_path / "in.dxf"), KEEP, "--input-layer", "A").modelspace()
    assert [each.dxf.text for each in space.query("TEXT")] == ["A"]
    assert [[each.dxf.text for each in insert.block()] for insert in space.query("INSERT")] == [
        ["on 0", "on A"], ["on A"]]


def test_other_entities_follow_the_unit(tmp_path):
    space = converted(save(annotated("R2010"), tmp_path / "in.dxf"), KEEP, "--units", "cm").modelspace()
    [insert] = space.query("INSERT")
    text = next(each for each in insert.virtual_entities() if each.dxftype() == "TEXT")
    assert (*text.dxf.insert, space.query("CIRCLE")[0].dxf.radius) == approx((0.3, 0.4, 0, 1))
    assert_refers_to_nothing_missing(tmp_path / "converted.dxf")


def test_python_passes_them_too(tmp_path):
    drawing = vesica.read_dxf(save(annotated("R2010"), tmp_path / "in.dxf"), keep_other=True)
    vesica.write_dxf(tmp_path / "out.dxf", drawing, other=drawing)
    assert kinds(checked(tmp_path / "out.dxf").modelspace())["DIMENSION"] == 2
    with pytest.raises(ValueError, match="without keeping"):
        vesica.write_dxf(tmp_path / "out.dxf", [], other=vesica.read_dxf(tmp_path / "in.dxf", warn=len))


def test_what_cannot_be_passed_on_is_refused(tmp_path):
    layer = write(tmp_path / "in.gpkg", [(box(0, 0, 1, 1), {})])
    assert "needs an input that is DXF" in refusal("convert", layer, tmp_path / "out.dxf", KEEP, status=2)
    source = save(annotated("R2010"), tmp_path / "in.dxf")
    assert "cannot reproject text" in refusal("convert", source, tmp_path / "out.dxf", KEEP, "--input-crs",
                                              "EPSG:2056", "--output-crs", "EPSG:21781", status=2)
