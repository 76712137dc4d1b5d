"""Set a proxy as QGIS's Options do, and run the set-up, in a task, on a computer with no fit Python.

proxy.py PROXY USER:PASSWORD RELEASES SHA256
"""

import sys
import time

from qgis import core
from session import Log, application, finish

from jusante.plugin import interpreters, settings, standalone

proxy, login, standalone.RELEASES, standalone.SHA256[standalone.target()] = sys.argv[1:]
interpreters.Machine.base_pythons = lambda _: []
(host, port), (user, password) = proxy.split("//")[1].split(":"), login.split(":")
options = {"Enabled": True, "Type": "HttpProxy", "Host": host, "Port": port, "User": user, "Password": password}
for name, value in options.items():
    core.QgsSettings().setValue(f"proxy/proxy{name}", value)
core.QgsNetworkAccessManager.instance().setupDefaultProxyAndCache()


def set_up(**parameters):
    context, log, ended = core.QgsProcessingContext(), Log(), []
    algorithm = application.processingRegistry().algorithmById("jusante:setup")
    task = core.QgsProcessingAlgRunnerTask(algorithm, parameters, context, log)
    task.executed.connect(lambda succeeded, _: ended.append(succeeded))
    application.taskManager().addTask(task)
    while not ended:
        application.processEvents()
        time.sleep(0.02)
    return ended[0], log.textLog()


succeeded, said = set_up(DOWNLOAD="false")
assert not succeeded and "Let the set-up download" in said, said
build, standalone.BUILD = standalone.BUILD, "withdrawn"
succeeded, said = set_up()
assert not succeeded and "could not be downloaded" in said, said
standalone.BUILD = build
succeeded, said = set_up()
assert succeeded and password not in said, said
assert settings.engine(print, lambda: False).private
finish()
