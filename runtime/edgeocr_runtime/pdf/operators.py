"""A page's operators in the order in which they draw, each with the state that it draws in."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from edgeocr_runtime.pdf.libraries import pikepdf

SHOWS_TEXT = frozenset({"Tj", "TJ", "'", '"'})
BUILDS_PATH = frozenset({"m", "l", "c", "v", "y", "re"})
BEGIN_FORM, END_FORM, IMAGE = "begin form", "end form", "image"  # our own operators
MALFORMED = TypeError, ValueError, IndexError  # operands, which viewers pass over

_FILLED, _INVISIBLE = 0, 3  # modes of text
_SETS_STATE = frozenset({"cm", "Tr", "Tf", "gs", "W", "W*"})
_DEEPEST_FORM, _MOST_FORMS = 32, 20_000  # forms that draw each other can multiply without end
_SLACK = 1.0  # points


class State(NamedTuple):
    matrix: pikepdf.Matrix
    text_mode: int = _FILLED
    alpha: float = 1.0  # of fills
    code_bytes: int = 1  # for each character of the font
    soft_masked: bool = False
    partial: bool = False  # what is drawn may be clipped, blended or in an optional layer

    @property
    def hides_text(self) -> bool:
        return self.text_mode == _INVISIBLE or (self.text_mode == _FILLED and self.alpha == 0)


class Step(NamedTuple):
    operator: str
    instruction: Any
    state: State
    target: Any = None  # the form, or the image's stream or inline dictionary


class Walk:
    """It enters forms, but not patterns, glyphs or annotations."""

    def __init__(self, page: pikepdf.Page) -> None:
        self._page, self._forms, self._has_layers = page, 0, False
        self._parsed: dict[tuple[int, int], list[Any]] = {}

    def __iter__(self) -> Iterator[Step]:
        instructions = pikepdf.parse_content_stream(self._page)
        return self._steps(
            instructions, entry(self._page.obj, "/Resources"), State(pikepdf.Matrix())
        )

    def fills_page(self, matrix: pikepdf.Matrix, box: Any = (0, 0, 1, 1)) -> bool:
        """Whether this box, under this matrix, holds the whole page."""
        with suppress(*MALFORMED):
            own = matrix.transform(pikepdf.Rectangle(*map(float, box)))
            page, is_level = pikepdf.Rectangle(self._page.cropbox), not matrix.a * matrix.b
            margins = page.llx - own.llx, page.lly - own.lly, own.urx - page.urx, own.ury - page.ury
            return is_level and not matrix.c * matrix.d and min(margins) >= -_SLACK
        return False

    def _steps(
        self, instructions: list[Any], resources: Any, state: State, path: tuple[Any, ...] = ()
    ) -> Iterator[Step]:
        saved: list[State] = []
        for index, instruction in enumerate(instructions):
            operator = str(instruction.operator)
            if operator == "q":
                saved.append(state)
            elif operator == "Q" and saved:
                state = saved.pop()
            elif operator == "BDC":
                self._has_layers |= list(instruction.operands)[:1] == [pikepdf.Name.OC]
            elif operator in _SETS_STATE:
                with suppress(*MALFORMED):
                    state = self._after(instruction, state, resources, instructions[index - 1])
            elif operator == "INLINE IMAGE":
                yield self._image(instruction, state, instruction.iimage.obj)
                continue
            elif operator == "Do" and len(instruction.operands) == 1:
                target = entry(resources, "/XObject", instruction.operands[0])
                kind = entry(target, "/Subtype") if isinstance(target, pikepdf.Stream) else None
                if kind == "/Image":
                    yield self._image(instruction, state, target)
                    continue
                if kind == "/Form" and self._may_enter(target, path):
                    yield from self._form(instruction, state, target, resources, path)
                    continue
            yield Step(operator, instruction, state)

    def _after(self, instruction: Any, state: State, resources: Any, previous: Any) -> State:
        operator, operands = str(instruction.operator), instruction.operands
        if operator == "cm":
            return state._replace(matrix=pikepdf.Matrix(*map(float, operands)) @ state.matrix)
        if operator == "Tr":
            return state._replace(text_mode=int(operands[0]))
        if operator == "Tf":
            is_composite = entry(resources, "/Font", operands[0], "/Subtype") == "/Type0"
            return state._replace(code_bytes=2 if is_composite else 1)
        if operator == "gs":
            own = entry(resources, "/ExtGState", operands[0])
            alpha, blends = entry(own, "/ca"), entry(own, "/BM") not in (None, "/Normal")
            return state._replace(
                alpha=state.alpha if alpha is None else float(alpha),
                soft_masked=state.soft_masked or entry(own, "/SMask", "/G") is not None,
                partial=state.partial or blends,
            )
        if operator == "W" and str(previous.operator) == "re":
            x, y, width, height = map(float, previous.operands)
            if self.fills_page(state.matrix, (x, y, x + width, y + height)):
                return state
        return state._replace(partial=True)

    def _image(self, instruction: Any, state: State, image: Any) -> Step:
        partial = state.partial or self._has_layers or "/OC" in image
        return Step(IMAGE, instruction, state._replace(partial=partial), image)

    def _may_enter(self, form: Any, path: tuple[Any, ...]) -> bool:
        self._forms += 1
        return form.objgen not in path and len(path) < _DEEPEST_FORM and self._forms <= _MOST_FORMS

    def _form(
        self, instruction: Any, state: State, form: Any, resources: Any, path: tuple[Any, ...]
    ) -> Iterator[Step]:
        with suppress(*MALFORMED):
            state = state._replace(
                matrix=pikepdf.Matrix(*map(float, form.get("/Matrix"))) @ state.matrix
            )
        if "/OC" in form or state.alpha < 1 or not self.fills_page(state.matrix, form.get("/BBox")):
            state = state._replace(partial=True)
        if form.objgen not in self._parsed:
            self._parsed[form.objgen] = pikepdf.parse_content_stream(form)
        resources = form.get("/Resources", resources)
        yield Step(BEGIN_FORM, instruction, state, form)
        yield from self._steps(self._parsed[form.objgen], resources, state, (*path, form.objgen))
        yield Step(END_FORM, instruction, state, form)


def entry(container: Any, *keys: Any) -> Any:
    """The value under each key in turn, or None where a file has something else."""
    for key in keys:
        if not isinstance(container, pikepdf.Dictionary | pikepdf.Stream):
            return None
        container = container.get(key) if isinstance(key, str | pikepdf.Name) else None
    return container
