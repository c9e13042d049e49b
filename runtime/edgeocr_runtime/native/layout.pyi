_Point = tuple[float, float]
_Word = tuple[str, tuple[_Point, _Point, _Point, _Point], float]  # text, corners and confidence

def arrange(
    words: list[_Word], lines: list[tuple[int, bool]], right_to_left: bool
) -> tuple[list[int], list[int], list[int]]: ...
