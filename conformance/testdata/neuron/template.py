"""Uses the cell template and the channels in the export of cells.xml. The test has imported it."""

import math
import sys

export = sys.modules["cells_nrn"]
h = export.h
simulation = export.NeuronSimulation(tstop=1)

assert h.celsius == 12
cell = h.a_one[0]
assert h.n_one == 1 and cell.hname().startswith("outside[")
assert (cell.x, cell.y, cell.z) == (10, -20, 30) == (cell.soma.x3d(0), cell.soma.y3d(0), cell.soma.z3d(0))
assert list(cell.all) == list(cell.soma_2) == [cell.soma] and len(cell.synlist) == 0
assert math.isclose(cell.soma(0.5).area(), math.pi * 18**2, rel_tol=1e-6)
assert (cell.soma.cm, cell.soma.Ra, cell.soma.ena, cell.soma.ek) == (1.1, 100, 55, -77)
assert (cell.soma.gmax_pas_nml2, cell.soma.e_pas_nml2) == (0.0003, -54)
assert cell.soma.m_reverseRate_scale_sodium == -18.123456789, "no digit is lost"
assert h.stim_5.get_segment().sec == cell.soma
assert h.explicitInput_pusha_two_0__section_0.get_segment().sec == h.a_two[0].section_0

fresh = h.pools()
fresh.set_initial_v()
fresh.set_initial_ion_properties()
assert (fresh.section_0.v, fresh.section_0.cai, fresh.section_0.ca2o) == (-65, 2e-4, 1.5)
del fresh  # only the script sets the pointer of its channel

bare = h.Section()
bare.insert("sodium")
assert bare.gmax_sodium == 0

simulation.advance()
middle = cell.soma(0.5)
assert 0 < middle.m_q_sodium < 0.1 and middle.gion_sodium > 0 and middle.i__sodium_sodium > 0
