"""Solves an instance on a running daemon. Usage: python3 solve.py [URL]"""
import json
import sys
from urllib.request import urlopen

url = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8080"
instance = {"profits": [10, 30, 25], "weights": [48, 30, 42], "capacities": [45, 40]}
with urlopen(url + "/v1/solve?time_limit=5", json.dumps(instance).encode()) as reply:
    report = json.load(reply)
print(report["status"], report["lower_bound"], [k["items"] for k in report["packing"]["knapsacks"]])
