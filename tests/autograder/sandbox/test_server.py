import sys

import pytest
from support.sandbox import output_of

# The server dies between forking a child and telling the grader of it.
DYING = """
import os, types
from autograder.sandbox import launch, server
(ours, theirs), (inbox, kept), (_, outbox) = launch._socket_pair(), os.pipe(), os.pipe()
if os.fork() == 0:
    os.close(kept)
    os.dup2(theirs.fileno(), 0)
    control = types.SimpleNamespace(close=theirs.close, send=lambda _: os._exit(0))
    server._run_child(control, [inbox, outbox], None)
theirs.close()
ours.settimeout(30)
print(ours.recv(32))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="there is a server only on Linux")
def test_a_new_child_does_not_hide_its_servers_death():
    assert output_of(DYING).strip() == "b''"
