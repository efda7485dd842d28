"""The examples in the README and the docs."""
import re

from runs import ROOT


def examples(page, language):
    """The text of each block of code in a language."""
    return re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / page).read_text(), re.M | re.S)
