"""Take an earlier layer of invisible text off a page."""

from dataclasses import dataclass, field
from itertools import count
from typing import Any

from edgeocr_runtime.pdf.contents import contents_of
from edgeocr_runtime.pdf.libraries import pikepdf
from edgeocr_runtime.pdf.operators import BEGIN_FORM, END_FORM, SHOWS_TEXT, Walk, entry

_STARTS_LINE = frozenset({"BT", "Td", "TD", "Tm", "T*", "'", '"'})
_OF_TEXT_ONLY = frozenset({"Td", "Tm", "T*"})  # their effect ends with the text object
_FIRST_CLIPPING_MODE = 4


@dataclass(slots=True)
class _Draft:
    """Of the page's contents or a form's. Other pages may share the original, so it is copied."""

    resources: Any
    instructions: list[Any] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)  # indices of those that show hidden text
    forms: dict[str, Any] = field(default_factory=dict)  # copies, by their new names

    def call(self, form: Any) -> None:
        taken = entry(self.resources, "/XObject")
        names = (f"/Bare{number}" for number in count(len(self.forms)))
        name = next(name for name in names if name not in taken and name not in self.forms)
        self.forms[name] = form
        self.instructions.append(_instruction("Do", pikepdf.Name(name)))

    def stream(self, pdf: pikepdf.Pdf) -> pikepdf.Stream:
        return pdf.make_stream(
            pikepdf.unparse_content_stream(_without(self.instructions, self.hidden))
        )

    def give_forms(self, owner: Any) -> None:
        if self.forms:
            named = pikepdf.Dictionary({**self.resources.XObject, **self.forms})
            owner.Resources = pikepdf.Dictionary({**self.resources, "/XObject": named})


def remove_hidden_text(pdf: pikepdf.Pdf, page: pikepdf.Page) -> bool:
    """Whether there was any."""
    if not (contents := contents_of(page)).has_hidden_text:
        return False
    drafts, shown = [_Draft(entry(page.obj, "/Resources"))], 0
    for operator, instruction, state, form in Walk(page):
        if operator == BEGIN_FORM:
            drafts.append(_Draft(form.get("/Resources", drafts[-1].resources)))
            continue
        if operator == END_FORM and ((draft := drafts.pop()).hidden or draft.forms):
            copy = draft.stream(pdf)
            for key in set(form.keys()) - {"/Length", "/Filter", "/DecodeParms"}:
                copy[key] = form[key]
            draft.give_forms(copy)
            drafts[-1].call(copy)
            continue
        if operator in SHOWS_TEXT:
            shown += 1
            is_covered = shown <= contents.covered and state.text_mode < _FIRST_CLIPPING_MODE
            if state.hides_text or is_covered:
                drafts[-1].hidden.add(len(drafts[-1].instructions))
        drafts[-1].instructions.append(instruction)
    page.obj.Contents = drafts[0].stream(pdf)
    drafts[0].give_forms(page.obj)
    return True


def _without(instructions: list[Any], hidden: set[int]) -> list[Any]:
    """Hidden text stays only where visible text goes on from its end, and would move."""
    kept: list[Any] = []
    is_followed = more_to_show = False  # by text that stays: in this line, and in this text object
    for index in reversed(range(len(instructions))):
        instruction, operator = instructions[index], str(instructions[index].operator)
        if index in hidden and not is_followed:
            if operator in ("'", '"'):
                kept.append(_instruction("T*"))
            if operator == '"':
                spacings = zip(("Tw", "Tc"), instruction.operands, strict=False)
                kept += [_instruction(*spacing) for spacing in spacings]
        elif more_to_show or operator not in _OF_TEXT_ONLY:
            kept.append(instruction)
            if operator in SHOWS_TEXT:
                is_followed = more_to_show = True
        is_followed &= operator not in _STARTS_LINE
        more_to_show &= operator != "BT"
    return kept[::-1]


def _instruction(operator: str, *operands: Any) -> pikepdf.ContentStreamInstruction:
    return pikepdf.ContentStreamInstruction(list(operands), pikepdf.Operator(operator))
