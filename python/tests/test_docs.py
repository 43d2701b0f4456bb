import doctest
import re
from pathlib import Path

import ecolor
from ecolor._options import Options

PAGE, README = ((Path(__file__).parents[2] / name).read_text("utf-8") for name in ("docs/python.md", "README.md"))


def test_the_examples_run_as_written():
    examples = "\n".join([ecolor.__doc__, *re.findall(r"```pycon\n(.*?)```", PAGE + README, re.DOTALL)])
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0))
    assert failed == 0 and tried > 5


def test_each_keyword_is_described():
    assert re.findall(r"(?m)^ +([a-z_]+)  +[A-Z]", ecolor.color.__doc__) == list(Options.__annotations__)
    assert [keyword for keyword in Options.__annotations__ if f"`{keyword}`" not in PAGE] == []
