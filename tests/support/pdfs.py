"""Make the test PDFs, and look into ours with other people's programs."""

import io
import shutil
import subprocess

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image


def tool(name, *arguments):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    done = subprocess.run([name, *map(str, arguments)], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout


def extracted(path, *flags):
    """What Poppler finds in a file that qpdf passes."""
    tool("qpdf", "--check", path)
    return tool("pdftotext", *flags, path, "-").decode()


def shown(pdf, size, page=0):
    """RGB, as PDFium draws it at this size."""
    sheet = pdfium.PdfDocument(pdf)[page]
    image = sheet.render(size[0] / sheet.get_width() - 1e-6).to_pil().convert("RGB")
    return np.array(image.resize(size))


def scan(*pages, dpi=150):
    """A JPEG for each page, as scanners write."""
    first, *rest = map(Image.fromarray, pages)
    file, mended = io.BytesIO(), io.BytesIO()
    first.save(file, "PDF", save_all=True, append_images=rest, resolution=dpi, quality=90)
    with pikepdf.open(file) as pdf:  # Pillow 13.1 miscounts its objects, and qpdf warns of that
        pdf.save(mended, deterministic_id=True)
    return mended.getvalue()


def drawn(path):
    """Every page, as Poppler draws it."""
    return tool("pdftoppm", "-r", 100, path)


def stream(entries, data):
    data = data.encode() if isinstance(data, str) else data
    return f"<< {entries} /Length {len(data)} >>\nstream\n".encode() + data + b"\nendstream"


def written(content, page="/MediaBox [0 0 288 144]", image=None, catalog="", more=(), resources=""):
    """One page of these operators. /F is Helvetica, and /I the image: its entries and data.

    The objects in `more` are numbered from 6, and /X is the first.
    """
    font = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>"
    named = f"/XObject << /I 5 0 R {'/X 6 0 R' * bool(more)} >>"
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>".encode(),
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        f"<< /Type /Page /Parent 2 0 R {page} /Contents 4 0 R "
        f"/Resources << {font} {named} {resources} >> >>".encode(),
        stream("", content),
        stream(f"/Subtype /Image {image[0]}", image[1]) if image else b"null",
        *(each.encode() if isinstance(each, str) else each for each in more),
    ]
    size = len(objects) + 1
    pdf, index = b"%PDF-1.6\n", f"xref\n0 {size}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        index += f"{len(pdf):010} 00000 n \n"
        pdf += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    end = f"trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(pdf)}\n%%EOF\n"
    return pdf + (index + end).encode()
