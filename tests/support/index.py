"""A package index and a proxy on loopback, and made-up wheels for them to serve."""

import base64
import socket
import ssl
import subprocess
import sysconfig
import threading
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

from jusante.plugin.packages import CURRENT


def lending_wheels(folder):
    """Wheels named as the current set's, which lend this environment's packages: nothing is downloaded."""
    folder.mkdir()
    for name, version in (pin.split("==") for pin in CURRENT.pins()):
        stem = f"{name.replace('-', '_')}-{version}"
        with zipfile.ZipFile(folder / f"{stem}-py3-none-any.whl", "w") as wheel:
            wheel.writestr(f"{stem}.dist-info/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
            wheel.writestr(f"{stem}.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
            wheel.writestr(f"{stem}.dist-info/RECORD", "")
            wheel.writestr(f"{name}.pth", sysconfig.get_path("purelib"))
    return folder


_CLOSED = socket.socket()  # bound and never listening, so that the port stays ours and refuses every connection
_CLOSED.bind(("127.0.0.1", 0))


def closed_address():
    return f"http://127.0.0.1:{_CLOSED.getsockname()[1]}"


class _Handler(BaseHTTPRequestHandler):
    """It forwards nothing: as a proxy too, it answers from its own folder."""

    def do_GET(self):
        server, name = self.server, unquote(self.path.rpartition("/")[2])
        expected = f"Basic {base64.b64encode(server.login.encode()).decode()}"
        if server.login and self.headers["Proxy-Authorization"] != expected:
            self.answer(407)
        elif not server.folder:
            self.answer(server.status)
        elif not name:
            links = [f'<a href="/{wheel.name}">{wheel.name}</a>' for wheel in server.folder.glob("*.whl")]
            self.answer(200, "".join(["<!DOCTYPE html>", *links]).encode())
        elif (server.folder / name).is_file():
            server.sent.append(name)
            self.answer(200, (server.folder / name).read_bytes())
        else:
            self.answer(404)

    def do_CONNECT(self):
        self.answer(407)

    def answer(self, status, content=b""):
        self.send_response(status)
        self.send_header("Proxy-Authenticate", 'Basic realm="test"')
        self.send_header("Content-Type", "text/html")
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        """Keep quiet."""


@contextmanager
def serving(folder=None, status=404, login="", tls=None):
    """Serve a folder, or else only a status. With ``tls``, a folder for its keys, under a self-signed certificate."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.folder, server.status, server.login, server.sent = folder, status, login, []
        server.address = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        if tls:
            request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout key.pem -out cert.pem"
            subprocess.run(request.split(), cwd=tls, check=True, capture_output=True)
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(tls / "cert.pem", tls / "key.pem")
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
