"""Prints a line of JSON for each topology.conf: the hosts in ClusterShell's tree below `admin`, or
`null` if ClusterShell does not load the file.
"""

import json
import signal
import sys
import warnings

from ClusterShell.Topology import TopologyParser


def give_up(*_):
    raise TimeoutError


def hosts_in(path):
    # ClusterShell goes round some loops for ever. The timer counts only this process's own work.
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.5)
    try:
        tree = TopologyParser(path).tree("admin")
    except Exception:
        return None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return sorted({host for group in tree for host in group.children_ns() or []})


warnings.simplefilter("ignore")
signal.signal(signal.SIGVTALRM, give_up)
for path in sys.argv[1:]:
    print(json.dumps(hosts_in(path)))
