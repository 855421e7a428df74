"""Reads each NineML file with NineML's own library, which also checks names, ports and dimensions."""

import collections
import collections.abc
import os
import sys

collections.Iterable = collections.abc.Iterable  # the library looks for it where it was until Python 3.9

import nineml  # noqa: E402

nineml.serialization.ext_to_format[".9ml"] = "xml"

for path in sys.argv[1:]:
    print(path, flush=True)
    document = nineml.read(os.path.abspath(path))
    for name in document.keys():
        element = document[name]  # only now is it built
        if isinstance(element, nineml.Population):
            element.cell.check_initial_values()
        elif isinstance(element, nineml.Projection):
            element.response.check_initial_values()
            assert list(element.connections()), name
