import json
from html.parser import HTMLParser

import cv2

import pictures
from edgeocr_export.cli import main


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, _):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


def evaluate(folder, capsys):
    assert main(["evaluate", str(folder), "--json", "--page", str(folder / "page.html")]) == 0
    return json.loads(capsys.readouterr().out), Page(folder / "page.html")


def test_crops_are_scored_and_the_worst_mistake_comes_first(tmp_path, capsys):
    cv2.imwrite(tmp_path / "a.png", pictures.lines("Way out"))
    labels = ["Way out", "way out", "Way out", "<script>x"]
    (tmp_path / "labels.csv").write_text("".join(f"a.png,{label}\n" for label in labels))
    figures, page = evaluate(tmp_path, capsys)
    assert (figures["crops"], figures["exact"], figures["folded"]) == (4, 50, 75)
    assert figures["wrong_words"] == round(100 * 2 / 7, 2)
    assert page.tags.count("img") == 2 and "script" not in page.tags
    assert page.text.index("<script>x") < page.text.index("way out")


def test_scenes_show_misread_missed_and_false_words(tmp_path, capsys):
    items = [(20, 20, "Trains"), (20, 90, "London"), (20, 160, "Platform")]
    cv2.imwrite(tmp_path / "a.png", pictures.page(items, (300, 300)))
    words = [
        {"points": [[20, y], [140, y], [140, y + 40], [20, y + 40]], "text": text, "ignore": False}
        for y, text in ((20, "Trains"), (90, "Lisbon"), (240, "Absent"))
    ]
    (tmp_path / "labels.jsonl").write_text(json.dumps({"image": "a.png", "words": words}))
    figures, page = evaluate(tmp_path, capsys)
    assert figures["recall"] == figures["precision"] == 33.33
    assert page.tags.count("img") == 3
    assert all(text in page.text for text in ("LisbonLondon", "Absent", "Platform"))


def test_crops_with_accents_in_their_paths_are_read(tmp_path, capsys):
    (tmp_path / "Straße 東.png").write_bytes(pictures.encoded(pictures.lines("Way out")))
    (tmp_path / "LABELS.CSV").write_text("Straße 東.png;Way out\n", "utf-8")
    assert evaluate(tmp_path, capsys)[0]["exact"] == 100


def test_the_page_replaces_no_other_file(tmp_path, capsys):
    (tmp_path / "labels.tsv").write_text("a.png\tmine\n")
    assert main(["evaluate", str(tmp_path), "--page", str(tmp_path / "labels.tsv")]) == 1
    assert main(["evaluate", str(tmp_path), "--page", str(tmp_path / "page.html")]) == 1
    assert "line 1" in capsys.readouterr().err
    assert (tmp_path / "labels.tsv").read_text() == "a.png\tmine\n"
