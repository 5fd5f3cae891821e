"""Finding things in XML by their local names, whatever the namespace."""

from xml.etree.ElementTree import Element


def children(element: Element, path: str) -> list[Element]:
    return element.findall("/".join(f"{{*}}{name}" for name in path.split("/")))


def child(element: Element, path: str) -> Element | None:
    return next(iter(children(element, path)), None)


def text_at(element: Element, *paths: str) -> str:
    """Of the first path that has any."""
    texts = ((each.text or "").strip() for path in paths for each in children(element, path))
    return next(filter(None, texts), "")
