"""Network cameras on loopback. Each connection plays the next part of a script."""

import base64
import socketserver
import struct
import tempfile
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

import cv2

USER, PASSWORD = "admin", "hunter2"
STALL = object()  # in a part: send nothing more, but stay connected
_INTERVAL = 0.02  # seconds between frames
_TS_PACKET = 188  # bytes


def filmed(frames, suffix, codec):
    """The bytes of a video file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"clip{suffix}")
        video = cv2.VideoWriter(
            str(path), cv2.VideoWriter.fourcc(*codec), 25, frames[0].shape[1::-1]
        )
        for frame in frames:
            video.write(frame)
        video.release()
        return path.read_bytes()


class _Camera(socketserver.StreamRequestHandler):
    def handle(self):
        with suppress(ConnectionError):
            while self.answer(*self.next_request()):
                pass

    def next_request(self):
        start, *rows = [*iter(lambda: self.rfile.readline().decode().strip(), "")] or [""]
        return start.partition(" ")[0], dict(row.split(": ", 1) for row in rows)

    def admits(self, headers):
        token = base64.b64encode(f"{USER}:{PASSWORD}".encode()).decode()
        return headers.get("Authorization") == f"Basic {token}"

    def reply(self, status, *headers, body=b""):
        self.wfile.write(
            "\r\n".join([f"{self.version} {status}", *headers, "\r\n"]).encode() + body
        )

    def next_part(self):
        return self.server.script.pop(0) if self.server.script else []


class _Http(_Camera):
    """A part is frames, for Motion JPEG; or a file's bytes, and how many of them to send."""

    version = "HTTP/1.0"

    def answer(self, method, headers):
        if not self.admits(headers):
            self.reply("401 Unauthorized", 'WWW-Authenticate: Basic realm="camera"')
        elif isinstance(part := self.next_part(), tuple):
            self.reply("200 OK", f"Content-Length: {len(part[0])}", body=part[0][: part[1]])
        else:
            self.reply("200 OK", "Content-Type: multipart/x-mixed-replace; boundary=frame")
            for frame in part:
                self.send(frame)

    def send(self, frame):
        if not self.server.closing.wait(None if frame is STALL else _INTERVAL):
            jpeg = cv2.imencode(".jpg", frame)[1].tobytes()
            head = f"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: {len(jpeg)}\r\n\r\n"
            self.wfile.write(head.encode() + jpeg + b"\r\n")


class _Rtsp(_Camera):
    """A part is frames. They go as an MPEG transport stream, in RTP packets on this connection."""

    version = "RTSP/1.0"

    def answer(self, method, headers):
        number = f"CSeq: {headers.get('CSeq')}"
        if not self.admits(headers):
            self.reply("401 Unauthorized", number, 'WWW-Authenticate: Basic realm="camera"')
        elif method == "DESCRIBE":
            body = b"v=0\r\ns=camera\r\nt=0 0\r\nm=video 0 RTP/AVP 33\r\n"
            self.reply("200 OK", number, f"Content-Length: {len(body)}", body=body)
        elif method == "SETUP" and "TCP" not in headers["Transport"]:
            self.reply("461 Unsupported Transport", number)
        else:
            self.reply("200 OK", number, "Session: 1", "Transport: RTP/AVP/TCP;interleaved=0-1")
        if method == "PLAY" and (frames := self.next_part()):
            self.send(filmed(frames, ".ts", "mpg2"))
        return method not in ("", "PLAY")

    def send(self, stream):
        for number, at in enumerate(range(0, len(stream), 7 * _TS_PACKET)):
            packet = struct.pack(">BBHII", 0x80, 33, number, 0, 1) + stream[at:][: 7 * _TS_PACKET]
            self.wfile.write(struct.pack(">cBH", b"$", 0, len(packet)) + packet)


@contextmanager
def camera(scheme, *script):
    """Yields its URL, with the password."""
    handler = {"http": _Http, "rtsp": _Rtsp}[scheme]
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), handler) as server:
        server.script, server.closing, server.daemon_threads = list(script), threading.Event(), True
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"{scheme}://{USER}:{PASSWORD}@127.0.0.1:{server.server_address[1]}/door"
        finally:
            server.closing.set()
            server.shutdown()
