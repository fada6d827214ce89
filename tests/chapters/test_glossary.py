import re

from debtbook.paths import book_root

CHAPTERS = book_root() / "chapters"


def defined_terms():
    entries = (CHAPTERS / "glossary.md").read_text(encoding="utf-8").split("```{glossary}")[1]
    return [term.lower() for term in re.findall(r"^\w.*", entries, re.MULTILINE)]


def test_no_term_is_defined_twice():
    assert len(defined_terms()) == len(set(defined_terms()))


def test_every_linked_term_is_defined():
    linked = set()
    for path in [*CHAPTERS.glob("*.py"), *CHAPTERS.glob("*.md")]:
        text = re.sub(r"\n#? *", " ", path.read_text(encoding="utf-8"))
        linked |= {term.lower() for term in re.findall(r"\{term\}`(?:[^`<]*<)?([^`>]+)", text)}
        linked |= set(re.findall(r"glossary\.md#([\w-]+)", text))
    assert {"unit root", "unit-root"} <= linked
    assert linked <= {name for term in defined_terms() for name in (term, term.replace(" ", "-"))}
