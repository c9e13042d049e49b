<?xml version="1.0" encoding="utf-8"?>
<resources>
    <string name="app_name">edgeocr</string>
    <string name="gallery">Gallery</string>
    <string name="benchmark">Benchmark</string>
    <string name="allow_camera">Allow the camera</string>
    <string name="camera_refused">The camera is not allowed. Without it, you can only read a picture from the gallery.</string>
    <string name="camera_failed">The camera cannot be used: %1$s</string>
    <string name="read_failed">It cannot be read: %1$s</string>
    <string name="reading">Reading…</string>
    <string name="no_text">No text was found.</string>
    <string name="copy">Copy</string>
    <string name="copied">Copied: %1$s</string>
    <string name="picture">The picture that was read</string>
    <string name="scan">Scan</string>
    <string name="scan_again">Scan again</string>
    <string name="scan_hint">Hold the whole value inside the window.</string>
    <string name="kind">What to scan for</string>
    <string name="all_kinds">All kinds</string>
</resources>
