"""XML without document types, and so without entities that could expand or read other files."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, AnyStr
from xml.parsers import expat

from .origin import Origin

_CHUNK = 2**16
_DEEPEST = 50


@dataclass
class Element:
    """Names have no namespace prefix."""

    name: str
    attributes: dict[str, str]
    text: str = ""
    children: list[Element] = field(default_factory=list)

    def all(self, name: str) -> Iterator[Element]:
        """The elements of this name at any depth below."""
        for child in self.children:
            if child.name == name:
                yield child
            yield from child.all(name)


def elements(stream: IO[AnyStr], name: str, origin: Origin) -> Iterator[Element]:
    """Each outermost element of this name as soon as it is complete, so that a long file is never held whole."""
    open_elements: list[Element] = []
    complete: list[Element] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if open_elements or tag == name:
            if len(open_elements) > _DEEPEST:
                raise origin.error("its XML is nested too deeply. Export it again from the program that made it.")
            open_elements.append(Element(tag, attributes))

    def end(_: str) -> None:
        if open_elements:
            element = open_elements.pop()
            (open_elements[-1].children if open_elements else complete).append(element)

    def text(data: str) -> None:
        if open_elements:
            open_elements[-1].text += data

    def refuse(*_: object) -> None:
        raise origin.error("its XML declares a document type or entities, which is unsafe. Remove the <!DOCTYPE ...>.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.StartDoctypeDeclHandler = refuse
    while True:
        chunk = stream.read(_CHUNK)
        try:
            parser.Parse(chunk, not chunk)
        except (expat.ExpatError, LookupError) as error:
            raise origin.error(
                f"its XML is broken ({error}). Export it again from the program that made it."
            ) from error
        yield from complete
        complete.clear()
        if not chunk:
            return
