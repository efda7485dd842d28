"""SVG as the input and the output of the tools."""
import gzip
import math
import random
import re
from xml.etree import ElementTree

import pytest
from drawings import audited
from pytest import approx
from runs import Table, box, disk, refusal, run, summary, write

import vesica

ezdxf = pytest.importorskip("ezdxf")
pytestmark = pytest.mark.usefixtures("here")

INKSCAPE = """<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<svg width="120mm" height="60mm" viewBox="0 0 120 60" xmlns="http://www.w3.org/2000/svg"
     xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" xmlns:xlink="http://www.w3.org/1999/xlink">
  <g inkscape:groupmode="layer" id="layer1" inkscape:label="Façade" transform="translate(10,-200)">
    <rect id="plate" style="fill:none;stroke:#ff0000" y="205" width="100" height="50" ry="5"/>
  </g>
  <g inkscape:groupmode="layer" id="layer2" inkscape:label="Holes" style="fill:none;stroke:#0000ff">
    <circle id="hole" cx="25" cy="20" r="4"/>
    <use xlink:href="#hole" transform="translate(0,20)"/>
    <path d="m 50,25 h 30 a 5,5 0 0 1 0,10 H 50 a 5,5 0 0 1 0,-10 z"/>
    <text x="20" y="50">part 7</text>
  </g>
</svg>
"""

ILLUSTRATOR = """<?xml version="1.0" encoding="iso-8859-1"?>
<!-- Generator: Adobe Illustrator 16.0.0, SVG Export Plug-In . SVG Version: 6.00 Build 0)  -->
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
  <!ENTITY ns_ai "http://ns.adobe.com/AdobeIllustrator/10.0/">
  <!ENTITY st1 "fill:#00FF00;">
]>
<svg xmlns:i="&ns_ai;" xmlns="http://www.w3.org/2000/svg" x="0px" y="0px" width="{}" viewBox="0 0 144 72">
<style type="text/css"><![CDATA[ .st0{{fill:none;stroke:#FF0000;stroke-miterlimit:10;}} ]]></style>
<switch>
  <foreignObject requiredExtensions="&ns_ai;" width="1" height="1"><i:pgfRef/></foreignObject>
  <g i:extraneous="self">
    <path class="st0" d="M72,72H0V0h72c0,0,0,72,0,72z"/><polygon style="&st1;" points="72,0 144,0 144,72 "/>
  </g>
</switch>
</svg>
"""


def saved(name, body, page='width="100mm" height="100mm" viewBox="0 0 100 100"'):
    with open(name, "w", encoding="utf-8") as file:
        file.write(body if "<svg" in body else f'<svg xmlns="http://www.w3.org/2000/svg" {page}>{body}</svg>')
    return name


def read(path, *options):
    run("convert", path, "read.gpkg", "--overwrite", *options)
    return Table("read.gpkg")


def column(table, name):
    return [values[table.fields.index(name)] for values in table.values]


def paths(name):
    return ElementTree.parse(name).findall(".//{*}path")


def commands(name):
    return ["".join(re.findall("[A-Z]", path.get("d"))) for path in paths(name)]


def colour_index(entity):
    is_by_layer = entity.dxf.color == ezdxf.const.BYLAYER
    return entity.doc.layers.get(entity.dxf.layer).color if is_by_layer else entity.dxf.color


def test_a_plate_goes_to_a_kerfed_dxf_of_contours_and_back():
    kerf = 0.1
    area = (100.2 * 50.2 - (4 - math.pi) * (5 + kerf) ** 2 - 2 * math.pi * (4 - kerf) ** 2
            - 30 * 9.8 - math.pi * (5 - kerf) ** 2)
    done = run("buffer", saved("plate.svg", INKSCAPE), "cut.dxf", "--nest", "--distance", kerf, "--outlines")
    assert "1 text" in done.stderr
    cut = audited("cut.dxf")
    assert cut.units == ezdxf.units.MM
    contours = [(entity.dxf.layer, colour_index(entity)) for entity in cut.modelspace()]
    assert contours == [("Holes", 5)] * 3 + [("Façade", 1)]
    assert sorted(entity.dxftype() for entity in cut.modelspace()) == ["CIRCLE"] * 2 + ["LWPOLYLINE"] * 2

    run("convert", "cut.dxf", "back.svg", "--outlines")
    assert [(path.get("fill"), path.get("stroke")) for path in paths("back.svg")] == (
        [("none", "#0000ff")] * 3 + [("none", "#ff0000")])
    page = ElementTree.parse("back.svg").getroot()
    assert (page.get("width"), page.get("height")) == ("100.2mm", "50.2mm")
    back = read("back.svg", "--nest")
    assert [vesica.area(wkb) for wkb in back.wkbs] == [approx(area, rel=1e-13)]
    assert vesica.extent(back.wkbs[0]) == approx((9.9, 4.9, 110.1, 55.1), rel=1e-13)
    colours = [column(back, name)[0] for name in ("Layer", "Color", "HoleLayer", "HoleColor")]
    assert colours == ["Façade", "#ff0000", "Holes", "#0000ff"]


def test_outlines_give_holes_their_own_colour_before_their_shell():
    run("buffer", saved("plate.svg", INKSCAPE), "cut.svg", "--nest", "--distance", 0.1, "--outlines")
    assert [path.get("stroke") for path in paths("cut.svg")] == ["#0000ff"] * 3 + ["#ff0000"]
    run("convert", "plate.svg", "same.svg", "--outlines")
    assert [path.get("stroke") for path in paths("same.svg")] == ["#0000ff"] * 3 + ["#ff0000"]


def test_layers_are_chosen_by_name():
    holes = read(saved("plate.svg", INKSCAPE), "--input-layer", "holes")
    assert column(holes, "ElementId") == ["hole", "hole", None]
    assert "one of Façade, Holes" in refusal("convert", "plate.svg", "out.gpkg", "--input-layer", "Cut")
    run("erase", "plate.svg", "plate.svg", "out.gpkg", "--input-layer", "Façade", "--method-layer", "Holes")
    assert vesica.area(Table("out.gpkg").wkbs[0]) == approx(4600 - 32 * math.pi, rel=1e-14)


def test_illustrator_has_entities_classes_and_its_own_pixels():
    table = read(saved("art.svg", ILLUSTRATOR.format("2in")), "--units", "in")
    assert [vesica.area(wkb) for wkb in table.wkbs] == approx([1, 0.5], rel=1e-14)
    assert column(table, "Color") == ["#ff0000", "#00ff00"]
    assert "72" in run("convert", saved("art.svg", ILLUSTRATOR.format("144px")), "out.gpkg").stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1", "windows-1252"])
def test_encodings_are_honoured(here, encoding):
    text = INKSCAPE.replace("UTF-8", encoding.removesuffix("-sig")).replace("\n", "\r\n")
    (here / "plate.svg").write_bytes(text.encode(encoding))
    assert column(read("plate.svg"), "Layer")[0] == "Façade"


@pytest.mark.parametrize("name", ["plate.svgz", "plate.svg.gz"])
def test_compressed_files_are_read(here, name):
    (here / name).write_bytes(gzip.compress(INKSCAPE.encode()))
    assert len(read(name).wkbs) == 4


def test_a_damaged_shape_is_named_or_left_out():
    saved("bad.svg", '<circle r="1"/>\n<path d="M0 0L1 1L2 x"/>')
    error = refusal("convert", "bad.svg", "out.gpkg")
    assert all(part in error for part in ("bad.svg, line 2", "<path>", '"L2 x"', "--skip-failures"))
    assert len(read("bad.svg", "--skip-failures").wkbs) == 1


def test_nothing_external_is_loaded(here):
    saved("other.svg", '<circle id="a" r="1"/>')
    (here / "part.xml").write_text('<circle r="1"/>')
    (here / "shapes.dtd").write_text("<!ENTITY part \"<circle r='1'/>\">")
    saved("uses.svg", '<style>@import "a.css";</style><use href="other.svg#a"/><image href="other.svg"/>')
    told = summary("convert", "uses.svg", "out.gpkg")
    assert told["input_skipped_entities"] == {"style rule": 1, "external reference": 1, "image": 1}
    saved("entity.svg", '<!DOCTYPE svg [<!ENTITY part SYSTEM "part.xml">]><svg>&part;</svg>')
    assert "nothing external is loaded" in refusal("convert", "entity.svg", "entity.gpkg")
    assert read(saved("dtd.svg", '<!DOCTYPE svg SYSTEM "shapes.dtd"><svg>&part;</svg>')).wkbs == []


CURVES = """<ellipse cx="30" cy="50" rx="20" ry="10" transform="rotate(30 30 50)"/>
            <path d="M60 50C60 20 90 20 90 50Q75 70 60 50Z"/>"""


def test_trimmed_ellipses_and_beziers_stay_such():
    saved("curves.svg", CURVES)
    saved("strip.svg", '<rect x="30" width="45" height="100"/>')
    told = summary("clip", "curves.svg", "strip.svg", "out.svg")
    assert [set(letters) - set("MLZ") for letters in commands("out.svg")] == [{"A"}, {"C", "Q"}]
    assert max(map(len, commands("out.svg"))) <= 6 and "A20 10 " in paths("out.svg")[0].get("d")
    halves = [100 * math.pi, (540 + 200) / 2]
    assert [vesica.area(wkb) for wkb in read("out.svg", "--max-error", 1e-9).wkbs] == approx(halves, abs=1e-7)
    assert 0 < told["error_bound"] < 1e-4
    run("convert", "curves.svg", "out.dxf", "--outlines")
    assert audited("out.dxf").modelspace()[0].dxftype() == "ELLIPSE"


def test_splines_become_beziers_unless_svg_has_no_form_for_them():
    drawing = ezdxf.new(units=ezdxf.units.IN)
    controls = [(0, 0), (1, 2), (2, -1), (3, 3), (4, 0)]
    drawing.modelspace().add_open_spline(controls)
    drawing.modelspace().add_rational_spline(controls, [1, 2, 3, 2, 1])
    drawing.saveas("splines.dxf")
    assert "rational" in run("convert", "splines.dxf", "out.svg").stderr
    plain, rational = commands("out.svg")
    assert plain == "MCC" and set(rational) <= set("MAL")
    lengths = [25.4 * vesica.length(wkb) for wkb in read("splines.dxf").wkbs]
    assert [vesica.length(wkb) for wkb in read("out.svg").wkbs] == approx(lengths, rel=1e-5)


def test_fields_come_back_and_stay_text():
    values = {"name": "<a & 'b'>\n\t\"ü\"]]>", 'x"y': 7, "share": 0.1, "Color": "#12ab34", "Layer": "</g>"}
    write("in.gpkg", [(box(0, 0, 2, 1), values), (box(3, 0, 4, 1), {"Color": '"/><x', "Layer": "</g>"})])
    assert "millimetres" in run("convert", "in.gpkg", "out.svg").stderr
    back = read("out.svg")
    assert {name: column(back, name)[0] for name in values} == values
    assert column(back, "Color")[1] == '"/><x' and paths("out.svg")[1].get("fill") is None


def test_each_kind_of_geometry_comes_back_bit_for_bit():
    wkts = ["POINT(0.1 0.30000000000000004)", "LINESTRING(0 0,1 0,1 1,0 0)",
            "MULTILINESTRING((0 0,1 1),(2 2,3 1))", box(2600000.1, -1200000.7, 2600010.3, -1200000.2)]
    for number, wkt in enumerate(wkts):
        told = summary("convert", write(f"{number}.gpkg", [(wkt, {})]), f"{number}.svg", "--units", "mm")
        back = read(f"{number}.svg")
        assert (back.wkts(), column(back, "Color"), told["error_bound"]) == ([vesica.to_wkt(wkt)], [None], 0)


@pytest.mark.parametrize("x, y", [(0, 0), (2600000, 1200000)])
def test_tangent_pieces_read_back_valid_and_within_the_bound(x, y):
    rng = random.Random(x)
    rows = [(disk(x + rng.randrange(12) / 10, y + rng.randrange(12) / 10, rng.randrange(1, 5) / 10), {})
            for _ in range(25)]
    write("disks.gpkg", rows, epsg=2056)
    run("planarize", "disks.gpkg", "pieces.gpkg")
    bound = summary("convert", "pieces.gpkg", "out.svg")["error_bound"]
    assert 0 < bound < 1e-12 * (x + 2)
    assert max(map(abs, map(float, ElementTree.parse("out.svg").getroot().get("viewBox").split()))) < 2000
    run("check", "out.svg")
    for piece, back in zip(Table("pieces.gpkg").wkbs, read("out.svg", "--units", "m").wkbs, strict=True):
        assert vesica.area(back) == approx(vesica.area(piece), abs=bound * vesica.length(piece))
        assert vesica.extent(back) == approx(vesica.extent(piece), abs=bound, rel=0)


def test_an_output_is_whole_and_no_picture():
    saved("in.svg", '<circle r="1"/>')
    assert "--append does not apply" in refusal("convert", "in.svg", "out.svg", "--append", status=2)
    assert "both the output" in refusal("convert", "in.svg", "out.svg", "--picture", "out.svg", status=2)
    assert "DXF or SVG" in refusal("convert", "in.svg", "out.gpkg", "--outlines", status=2)
    assert "--overwrite" in refusal("convert", "in.svg", saved("mine.svg", ""))
    run("dissolve", "in.svg", "out.svg", "--picture", "picture.svg")
    run("draw", "in.svg", "drawn.svg")
    pages = [ElementTree.parse(name).getroot() for name in ("out.svg", "picture.svg", "drawn.svg")]
    assert [page.get("width") for page in pages] == ["2mm", "880", "880"]


def test_python_reads_and_writes_drawings():
    part = vesica.read_svg(saved("curves.svg", CURVES), unit="cm")
    assert (part.unit, [feature.fields["EntityType"] for feature in part]) == ("cm", ["ellipse", "path"])
    vesica.write_svg_drawing("out.svg", part, fields=[{"Color": "#ff0000"}, {}], outlines=True)
    assert commands("out.svg") == ["MAAAAZ", "MCQZ"] and paths("out.svg")[0].get("stroke") == "#ff0000"
    areas = [vesica.area(feature.geometry) for feature in vesica.read_svg("out.svg", max_error=1e-8)]
    assert areas == approx([200 * math.pi, 740], abs=1e-6)
