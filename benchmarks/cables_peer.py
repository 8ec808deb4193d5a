"""OptiWindNet's side of cables.py, run in its own environment: a case as JSON in, length and time as JSON out.

A sixth of the time goes to its genetic search, and the rest to CP-SAT, which starts from that network.
"""

import json
import sys
import time

import numpy as np
from optiwindnet.api import HGSRouter, MILPRouter, WindFarmNetwork
from optiwindnet.constraints import NetworkConstraints


def main() -> None:
    case = json.load(sys.stdin)
    started = time.monotonic()
    farm = WindFarmNetwork(
        cables=case["max_per_feeder"],
        turbinesC=np.array(case["turbines"]),
        substationsC=np.array(case["substations"]),
        borderC=np.array(case["border"]),
        obstacleC_=[np.array(outline) for outline in case["obstacles"]],
        constraints=NetworkConstraints(topology=case["topology"]),
    )
    seconds = case["time_limit"]
    farm.optimize(router=HGSRouter(time_limit=seconds / 6, seed=case["seed"]))
    genetic = farm.length()
    threads = {"threads": case["threads"]}
    farm.optimize(router=MILPRouter("ortools.cp_sat", time_limit=seconds * 5 / 6, mip_gap=1e-4, solver_options=threads))
    # CP-SAT does not count detours, so its network can end up the longer one.
    print(json.dumps({"metres": min(genetic, farm.length()), "seconds": time.monotonic() - started}))


if __name__ == "__main__":
    main()
