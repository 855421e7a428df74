"""Print, for each file, the line and text of the first error that libSBML finds, leaving units and style aside."""

import os
import sys

import libsbml


def verdict(path: str) -> str:
    document = libsbml.readSBMLFromFile(path)
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_MODELING_PRACTICE, False)
    if document.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0:
        document.checkConsistency()
    for fault in map(document.getError, range(document.getNumErrors())):
        if fault.getSeverity() >= libsbml.LIBSBML_SEV_ERROR:
            return f"{path}:{fault.getLine()}: error {fault.getErrorId()}: " + " ".join(fault.getMessage().split())
    return f"{path} validates"


for path in sys.argv[1:]:
    if os.fork() == 0:  # some damaged files crash the library
        print(verdict(path), flush=True)
        os._exit(0)
    if os.wait()[1] != 0:
        print(f"{path}:0: error: libSBML crashed", flush=True)
