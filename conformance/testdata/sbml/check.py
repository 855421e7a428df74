"""Print what libSBML or libSEDML finds wrong with each file, warnings included."""

import sys

for path in sys.argv[1:]:
    if path.endswith(".sbml"):
        import libsbml

        document = libsbml.readSBMLFromFile(path)
        document.checkConsistency()
    else:
        import libsedml

        document = libsedml.readSedMLFromFile(path)
    for i in range(document.getNumErrors()):
        fault = document.getError(i)
        print(f"{path}:{fault.getLine()}: {fault.getSeverityAsString()} {fault.getErrorId()}:", *fault.getMessage().split())
