"""Colours, line types, weights and the attributes of inserts become fields, and come back from them."""
import pytest
from drawings import features
from drawn import add_box, checked, converted, new, save
from ezdxf.colors import DXF_DEFAULT_COLORS
from pytest import approx
from runs import box, run, write

import vesica

STYLES = [{}, {"color": 1}, {"color": 5, "lineweight": 50}, {"color": 3}, {"color": 7},
          {"color": 0, "linetype": "ByBlock", "lineweight": -2}, {"true_color": 0xff0000},
          {"color": 30, "true_color": 0x123456}, {"linetype": "AXIS", "ltscale": 2.5, "lineweight": -3},
          {"linetype": "Continuous", "lineweight": 0}, {"layer": "ETCH"}, {"layer": "0"}]


def styled(path):
    document = new()
    document.linetypes.add("AXIS", [2.25, 1.5, -0.25, 0, -0.5])
    document.linetypes.add("FOLD", [3, 2, -1])
    document.layers.add("CUT", color=3, linetype="FOLD", lineweight=35)
    document.layers.add("ETCH", color=4, true_color=0x0080c0)
    for i, style in enumerate(STYLES):
        add_box(document.modelspace(), 2 * i, 0, 2 * i + 1, 1, **{"layer": "CUT", **style})
    return save(document, path)


def style_of(entity):
    own = entity.dxf
    return own.layer, own.color, entity.rgb, own.linetype, own.ltscale, own.lineweight


def dashes(document, name):
    return [tag.value for tag in document.linetypes.get(name).pattern_tags.tags if tag.code == 49]


def test_circles_keep_their_colours_on_a_layer_that_keeps_its_own(tmp_path):
    document = new("R12")
    document.layers.add("CUT", color=3)
    for x, colour in (0, 1), (20, 5):
        document.modelspace().add_circle((x, 0), 5, {"layer": "CUT", "color": colour})
    result = converted(save(document, tmp_path / "colours.dxf"))
    assert [(each.dxf.layer, each.dxf.color) for each in result.modelspace()] == [("CUT", 1), ("CUT", 5)]
    assert result.layers.get("CUT").color == 3


@pytest.mark.parametrize("by_way_of", [None, ".gpkg", ".geojson", ".csv", ".shp"])
def test_styles_of_entities_and_layers_come_back(tmp_path, by_way_of):
    source = styled(tmp_path / "in.dxf")
    result = converted(source, by_way_of=by_way_of)
    assert list(map(style_of, result.modelspace())) == list(map(style_of, checked(source).modelspace()))
    cut, etch = result.layers.get("CUT"), result.layers.get("ETCH")
    assert (cut.color, cut.dxf.linetype, cut.dxf.lineweight) == (3, "FOLD", 35)
    assert (etch.color, etch.rgb) == (4, (0, 0x80, 0xc0))
    assert (dashes(result, "AXIS"), dashes(result, "FOLD")) == ([1.5, -0.25, 0, -0.5], [2, -1])


def test_color_is_the_colour_that_shows(tmp_path):
    assert [each.fields.get("Color") for each in vesica.read_dxf(styled(tmp_path / "in.dxf"))] == [
        "#00ff00", "#ff0000", "#0000ff", "#00ff00", "#000000", None, "#ff0000", "#123456", "#00ff00",
        "#00ff00", "#0080c0", None]


def test_the_palette_is_autocads(tmp_path):
    document = new()
    indices = [*range(1, 7), *range(8, 109), *range(110, 250, 10)]  # ezdxf's table has slips among the rest.
    for index in indices:
        document.modelspace().add_point((index, 0), {"color": index})
    found = [each.fields["Color"] for each in vesica.read_dxf(save(document, tmp_path / "in.dxf"))]
    assert found == [f"#{DXF_DEFAULT_COLORS[index]:06x}" for index in indices]


def test_a_color_that_was_edited_or_stands_alone_prevails(tmp_path):
    fields = [{"Color": "#0000ff", "ColorIndex": 1}, {"Color": "#fe0102"}, {"Color": "#000000"}]
    vesica.write_dxf(tmp_path / "out.dxf", [box(0, 0, 1, 1)] * 3, fields=fields)
    assert [(each.dxf.color, each.rgb) for each in checked(tmp_path / "out.dxf").modelspace()] == [
        (5, None), (1, (254, 1, 2)), (7, None)]


def test_fields_that_only_share_a_name_with_a_style_stay_data(tmp_path):
    values = {"color": "brick red", "Lineweight": 0.37, "Linetype": "road/major", "ColorIndex": 4000}
    result = converted(write(tmp_path / "in.gpkg", [(box(0, 0, 1, 1), values)]))
    assert result.modelspace()[0].dxf.color == 256
    assert values.items() <= vesica.read_dxf(tmp_path / "converted.dxf")[0].fields.items()


def test_extended_data_of_the_first_release_prevails_over_a_style(tmp_path):
    document = new()
    document.appids.add("VESICA")
    point = document.modelspace().add_point((0, 0), {"color": 1})
    point.set_xdata("VESICA", [(1000, "Color"), (1071, 12), (1000, "InsertHandle"), (1000, "mine")])
    fields = vesica.read_dxf(save(document, tmp_path / "in.dxf"))[0].fields
    assert (fields["Color"], fields["InsertHandle"], fields["ColorIndex"]) == (12, "mine", 1)


def test_entities_look_the_same_on_another_layer(tmp_path):
    first = converted(styled(tmp_path / "in.dxf"), "--output-layer", "ALL").modelspace()[0].dxf
    assert (first.layer, first.color, first.linetype, first.lineweight) == ("ALL", 3, "FOLD", 35)


def test_patterns_follow_the_unit_and_the_drawings_own_scale(tmp_path):
    document = checked(styled(tmp_path / "in.dxf"))
    document.header["$LTSCALE"] = 5
    result = converted(save(document, tmp_path / "in.dxf"), "--units", "cm")
    assert dashes(result, "FOLD") == approx([1, -0.5])


def test_two_patterns_of_one_name_stay_apart(tmp_path):
    fields = [{"Linetype": "DASH", "Dashes": pattern} for pattern in ("1 -1", "2 -2", "1 -1")]
    del fields[2]["Linetype"]
    vesica.write_dxf(tmp_path / "out.dxf", [box(0, 0, 1, 1)] * 3, fields=fields)
    result = checked(tmp_path / "out.dxf")
    assert [dashes(result, each.dxf.linetype) for each in result.modelspace()] == [[1, -1], [2, -2], [1, -1]]


def test_a_piece_of_an_overlay_has_the_style_of_its_first_parent(tmp_path):
    for name, left, style in ("a", 0, {}), ("b", 1, {"color": 5}):
        document = new()
        add_box(document.modelspace(), left, 0, left + 2, 1, **style)
        save(document, tmp_path / f"{name}.dxf")
    run("union", tmp_path / "a.dxf", tmp_path / "b.dxf", tmp_path / "out.dxf")
    pieces = checked(tmp_path / "out.dxf").modelspace()
    assert sorted((min(x for x, *_ in each), each.dxf.color) for each in pieces) == [
        (0, 256), (1, 256), (2, 5)]


def test_by_block_takes_the_style_of_the_insert(tmp_path):
    document = new()
    document.layers.add("RED", color=1, lineweight=70)
    document.layers.add("BLUE", color=5)
    inner, outer = document.blocks.new("INNER"), document.blocks.new("OUTER")
    for layer, colour in ("0", 0), ("BLUE", 0), ("0", 256), ("BLUE", 256):
        inner.add_point((0, 0), {"layer": layer, "color": colour, "lineweight": -2})
    outer.add_blockref("INNER", (0, 0), {"color": 0, "lineweight": -2})
    document.modelspace().add_blockref("OUTER", (0, 0), {"layer": "RED"})
    document.modelspace().add_blockref("OUTER", (0, 0), {"layer": "RED", "color": 2, "lineweight": 13})
    result = converted(save(document, tmp_path / "in.dxf")).modelspace()
    assert [(each.dxf.layer, each.dxf.color, each.dxf.lineweight) for each in result] == [
        ("RED", 256, -1), ("BLUE", 1, 70), ("RED", 256, -1), ("BLUE", 256, 70),
        ("RED", 2, 13), ("BLUE", 2, 13), ("RED", 256, 13), ("BLUE", 256, 13)]


def test_inserts_give_their_handles_and_attributes(tmp_path):
    document = new()
    tree = document.blocks.new("T")
    circle = tree.add_circle((0, 0), 1)
    tree.add_attdef("KIND", (0, 0))
    tree.add_attdef("SOURCE", (0, 0), "survey", dxfattribs={"flags": 2})
    oak, other = (document.modelspace().add_blockref("T", (x, 200)) for x in (100, 110))
    oak.add_attrib("KIND", "oak")
    oak.add_attrib("COLOR", "grün")
    warnings = run("convert", save(document, tmp_path / "in.dxf"), tmp_path / "out.gpkg").stderr
    converted(tmp_path / "out.gpkg")
    names = "EntityHandle", "InsertHandle", "KIND", "SOURCE", "attribute_COLOR"
    expected = [[circle.dxf.handle, oak.dxf.handle, "oak", "survey", "grün"],
                [circle.dxf.handle, other.dxf.handle, None, "survey", None]]
    assert [[row[name] for name in names] for row in features(tmp_path / "out.gpkg")] == expected
    assert "ATT" not in warnings
    assert vesica.read_dxf(tmp_path / "converted.dxf")[0].fields["KIND"] == "oak"


def test_attributes_that_no_feature_takes_are_counted_as_skipped(tmp_path):
    document = new()
    document.blocks.new("LABEL")
    document.modelspace().add_blockref("LABEL", (0, 0)).add_attrib("NAME", "north")
    assert vesica.read_dxf(save(document, tmp_path / "in.dxf"), warn=len).skipped == {"ATTRIB": 1}
