"""NeqSim's separator design: prints the seconds per warm call. With --cold, stops after one."""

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

if "--cold" not in sys.argv:
    times = []
    for _ in range(5):
        start = time.perf_counter()
        for _ in range(3000):
            design.calcDesign()
        times.append((time.perf_counter() - start) / 3000)
    print(min(times))
