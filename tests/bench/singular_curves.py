"""Fifty classic curves with singular points, and the same turned and moved off the axes."""
import re

BOX = (-3, -3, 3, 3)

_R = "(x^2 + y^2)"

CURVES = {
    "semicubical parabola": "y^2 - x^3",
    "Tschirnhausen cubic": "y^2 - x^2*(x + 1)",
    "acnodal cubic": "y^2 - x^2*(x - 1)",
    "folium of Descartes": "x^3 + y^3 - 3*x*y",
    "cissoid of Diocles": f"x*{_R} - 2*y^2",
    "right strophoid": "y^2*(1 - x) - x^2*(1 + x)",
    "trisectrix of Maclaurin": f"2*x*{_R} - (3*x^2 - y^2)",
    "conchoid of de Sluze": f"(x - 1)*{_R} + 3*x^2",
    "ophiuride": f"x*{_R} + (x - 2*y)*y",
    "lemniscate of Bernoulli": f"{_R}^2 - 2*(x^2 - y^2)",
    "lemniscate of Gerono": "x^4 - x^2 + y^2",
    "hippopede": f"{_R}^2 - 4*x^2 - y^2",
    "cardioid": f"({_R} - x)^2 - {_R}",
    "limacon": f"4*({_R} - x)^2 - {_R}",
    "deltoid": f"{_R}^2 + 18*{_R} - 27 - 8*(x^3 - 3*x*y^2)",
    "trifolium": f"{_R}^2 + 3*x^2*y - y^3",
    "bifolium": f"{_R}^2 - 4*x^2*y",
    "bicorn": "y^2*(1 - x^2) - (x^2 + 2*y - 1)^2",
    "piriform": "y^2 - x^3*(2 - x)",
    "kappa": f"x^2*{_R} - y^2",
    "conchoid of Nicomedes": f"(x - 1)^2*{_R} - 4*x^2",
    "devil's curve": "y^2*(y^2 - 1) - x^2*(x^2 - 2)",
    "kampyle of Eudoxus": f"x^4 - {_R}",
    "bullet nose": "y^2 - x^2 - x^2*y^2",
    "cruciform": f"x^2*y^2 - {_R}",
    "ampersand": f"(y^2 - x^2)*(x - 1)*(2*x - 3) - 4*({_R} - 2*x)^2",
    "bean": f"x^4 + x^2*y^2 + y^4 - x*{_R}",
    "bicuspid": "(x^2 - 1)*(x - 1)^2 + (y^2 - 1)^2",
    "bow": "x^4 - x^2*y + y^3",
    "links": f"({_R} - 3*x)^2 - 4*x^2*(2 - x)",
    "knot": "(x^2 - 1)^2 - y^2*(3 + 2*y)",
    "tacnodal quartic": "2*x^4 - 3*x^2*y + y^2 - 2*y^3 + y^4",
    "ramphoid cusp": "x^4 + x^2*y^2 - 2*x^2*y - x*y^2 + y^2",
    "swastika curve": "y^4 - x^4 - x*y",
    "Maltese cross": f"x*y*(x^2 - y^2) - {_R}",
    "keratoid cusp": "y^2 - x^2*y - x^5",
    "stirrup": "(x^2 - 1)^2 - y^2*(y - 1)*(y - 2)*(y + 5)",
    "astroid": f"({_R} - 1)^3 + 27*x^2*y^2",
    "nephroid": f"({_R} - 1)^3 - 27*y^2/4",
    "quadrifolium": f"{_R}^3 - 4*x^2*y^2",
    "Cayley's sextic": f"4*({_R} - x/2)^3 - 27*{_R}^2/4",
    "butterfly": "x^6 + y^6 - x^2",
    "dumbbell": "y^2 - x^4 + x^6",
    "heart": f"({_R} - 1)^3 - x^2*y^3",
    "scarabaeus": f"{_R}*({_R} + x)^2 - 4*(x^2 - y^2)^2",
    "rose of 5 petals": f"{_R}^3 - (x^5 - 10*x^3*y^2 + 5*x*y^4)",
    "rose of 7 petals": f"{_R}^4 - (x^7 - 21*x^5*y^2 + 35*x^3*y^4 - 7*x*y^6)",
    "rose of 8 petals": f"{_R}^5 - (x^4 - 6*x^2*y^2 + y^4)^2",
    "cusp of order 10": "(y - x^2)^2 - x*y^10",
    "rose of 16 petals": f"{_R}^9 - (x^8 - 28*x^6*y^2 + 70*x^4*y^4 - 28*x^2*y^6 + y^8)^2",
}


def turned(curve: str) -> str:
    """The curve turned through the angle of a 3-4-5 triangle, with its origin moved to no round place."""
    images = {"x": "((3*x + 4*y)/5 - 1/7)", "y": "((3*y - 4*x)/5 + 1/3)"}
    return re.sub("[xy]", lambda variable: images[variable[0]], curve)
