"""NeqSim's separator design: once, and then for each line of input the seconds per warm call."""

import sys
import time

from neqsim import jneqsim

fluid = jneqsim.thermo.system.SystemSrkEos(309.15, 49.0)
for name, share in (("methane", 0.85), ("ethane", 0.07), ("n-heptane", 0.08)):
    fluid.addComponent(name, share)
fluid.setMixingRule("classic")
feed = jneqsim.process.equipment.stream.Stream("feed", fluid)
feed.setFlowRate(10_000.0, "kg/hr")
feed.run()
separator = jneqsim.process.equipment.separator.Separator("separator", feed)
separator.setOrientation("vertical")
separator.run()
design = separator.getMechanicalDesign()
design.setMaxOperationPressure(55.0)
design.calcDesign()

for _ in sys.stdin:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        for _ in range(2000):
            design.calcDesign()
        times.append((time.perf_counter() - start) / 2000)
    print("seconds", min(times), flush=True)
