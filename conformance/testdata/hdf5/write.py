"""Writes one network into the working directory: with libNeuroML as XML and HDF5, and with h5py in other layouts."""

import random

import h5py
import neuroml as nml
import neuroml.utils  # the HDF5 writer uses it without importing it
from neuroml.writers import NeuroMLHdf5Writer, NeuroMLWriter

POPULATIONS = 60


def build():
    draw = random.Random(1)
    doc = nml.NeuroMLDocument(id="many", notes="Text with <marks> & more")
    doc.iaf_cells.append(
        nml.IafCell(id="leaky", C="100pF", thresh="-50mV", reset="-60mV", leak_conductance="9nS", leak_reversal="-60mV")
    )
    doc.exp_one_synapses.append(nml.ExpOneSynapse(id="syn", gbase="0.01nS", erev="0mV", tau_decay="3ms"))
    doc.gap_junctions.append(nml.GapJunction(id="gap", conductance="1nS"))
    doc.silent_synapses.append(nml.SilentSynapse(id="mute"))
    doc.linear_graded_synapses.append(nml.LinearGradedSynapse(id="graded", conductance="1nS"))
    doc.pulse_generators.append(nml.PulseGenerator(id="drive", delay="1ms", duration="1s", amplitude="0.2nA"))
    net = nml.Network(id="net", type="networkWithTemperature", temperature="20degC")
    doc.networks.append(net)
    net.populations += [nml.Population(id=f"p{i:02}", component="leaky", size=3) for i in range(POPULATIONS)]
    listed = nml.Population(id="q", component="leaky", type="populationList", size=3)
    listed.instances = [nml.Instance(id=i, location=nml.Location(x=i, y=0.1, z=-2)) for i in range(3)]
    net.populations.append(listed)

    ends = {"presynaptic_population": "p00", "postsynaptic_population": "q"}
    many = nml.Projection(id="many", synapse="syn", **ends)
    many.connection_wds = [  # enough for several chunks
        nml.ConnectionWD(
            id=i,
            pre_cell_id=f"../p00[{draw.randrange(3)}]",
            post_cell_id=f"../q/{draw.randrange(2)}/leaky",
            weight=draw.randrange(100) / 1000,
            delay=f"{draw.randrange(1, 50) / 10}ms",
        )
        for i in range(9000)
    ]
    gaps = nml.ElectricalProjection(id="gaps", **ends)
    gaps.electrical_connection_instance_ws.append(
        nml.ElectricalConnectionInstanceW(id=0, pre_cell="../p00[1]", post_cell="../q/2/leaky", synapse="gap", weight=0.7)
    )
    graded = nml.ContinuousProjection(id="smooth", presynaptic_population="p00", postsynaptic_population="p59")
    graded.continuous_connections.append(
        nml.ContinuousConnection(id=0, pre_cell="2", post_cell="1", pre_component="mute", post_component="graded")
    )
    inputs = nml.InputList(id="inputs", component="drive", populations="p00")
    inputs.input_ws = [nml.InputW(id=i, target=f"../p00[{i}]", destination="synapses", weight=1 + i / 4) for i in range(3)]
    net.projections.append(many)
    net.electrical_projections.append(gaps)
    net.continuous_projections.append(graded)
    net.input_lists.append(inputs)
    return doc


def rewrite(name, version, encode, **storage):
    with h5py.File("net.nml.h5") as source, h5py.File(name, "w", libver=version) as target:

        def copy(path, item):
            if isinstance(item, h5py.Group):
                made = target.create_group(path)
            else:
                made = target.create_dataset(path, data=item[:], **storage)
            for key, value in item.attrs.items():
                if not isinstance(value, h5py.Empty):
                    made.attrs[key] = encode(value) if isinstance(value, bytes) else value

        source.visititems(copy)


NeuroMLWriter.write(build(), "net.nml")
NeuroMLHdf5Writer.write(build(), "net.nml.h5")
rewrite("contiguous.h5", "earliest", bytes.decode)
rewrite("dense.h5", ("v108", "v108"), lambda text: text, chunks=True, compression="gzip", shuffle=True)
rewrite("latest.h5", "latest", bytes.decode)
rewrite("lzf.h5", "earliest", bytes.decode, compression="lzf")
