"""The providers' codes in a cell, whether it gives them or their labels."""

import re
from collections.abc import Mapping
from functools import lru_cache

from debtbook.data.files.sheet import plain
from debtbook.data.series import read_toml
from debtbook.paths import data_root

LABELS_FILE = "providers/eurostat-labels.toml"
# Its parts are no codes: NY.GDP.MKTP.CD is not FRED's GDP.
WORLD_BANK_CODE = re.compile(r"[a-z]{2}\.[a-z]{3}(\.\w+)+")


@lru_cache(maxsize=2**14)
def codes_in(text: str) -> frozenset[str]:
    """The codes in a cell. Words in a sentence are none: "percent of GDP" is not FRED's GDP."""
    keys = re.findall(
        r"^[\w.,:@$-]+(?=$|:|\([\d.]+\)$)|(?<=[(\[])\w+[._][\w.]+(?=[)\]])", text[:400]
    )
    codes = set()
    for key in map(str.casefold, keys):
        codes.add(key)
        if WORLD_BANK_CODE.fullmatch(key):
            continue
        # ALFRED appends the vintage, and Eurostat the number of a custom view.
        codes |= {re.sub(r"_\d{8}$|__custom.*|\$.*", "", code) for code in re.split("[.,:@]", key)}
        codes.add(key.partition(".")[2])  # AMECO's code without its country
    return frozenset(codes)


def eurostat_labels() -> Mapping[str, str]:
    """Eurostat's codes by their labels, for downloads that carry only the labels."""
    if not (data_root() / LABELS_FILE).is_file():
        return {}
    labels = read_toml(LABELS_FILE, missing="")
    return {plain(label): code.casefold() for code, texts in labels.items() for label in texts}
