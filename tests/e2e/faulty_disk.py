"""Gives a daemon a disk whose syncs can be made to stall or to fail."""

import subprocess
from pathlib import Path

from harness import wait_for


class FaultyDisk:
    def __init__(self, folder):
        library, self.switch = folder / "faulty_disk.so", folder / "fault"
        subprocess.run(["cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_suffix(".c")],
                       check=True)
        self.env = {"LD_PRELOAD": str(library), "FAULTY_DISK": str(self.switch)}

    def stall(self):
        self.switch.write_text("stall")

    def fail(self):
        self.switch.write_text("fail")

    def mend(self):
        self.switch.unlink(missing_ok=True)

    def wait_for_a_sync(self):
        wait_for(lambda: "." in self.switch.read_text(), "the daemon to sync")
