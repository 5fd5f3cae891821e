"""Numbers that are spelled out, in Czech and English, turned into digits. The text is folded."""

import re

# Each pattern covers a numeral's cases.
_VALUES = {
    **dict(enumerate(["dv[ae]|dvou|dvema|two", "tri|trech|trem[ai]?|three", "ctyr(?:i|ech|em|m[ai])?|four"], 2)),
    **dict(enumerate(["peti?|five", "sesti?|six", "sedmi?|seven", "osmi?|eight", "devet|deviti|nine"], 5)),
    **dict(enumerate(["deseti?|ten", "jedenacti?|eleven", "dvanacti?|twelve", "trinacti?|thirteen"], 10)),
    **dict(enumerate(["ctrnacti?|fourteen", "patnacti?|fifteen", "sestnacti?|sixteen"], 14)),
    **dict(enumerate(["sedmnacti?|seventeen", "osmnacti?|eighteen", "devatenacti?|nineteen"], 17)),
    **{20: "dvaceti?|twenty", 30: "triceti?|thirty", 40: "ctyriceti?|forty", 50: "padesati?|fifty"},
    **{60: "sedesati?|sixty", 70: "sedmdesati?|seventy", 80: "osmdesati?|eighty", 90: "devadesati?|ninety"},
}
_ONE = r"jed(?:en|n[oau]|noho)|one"
_COUNTED = r"procent|mil|tyd|mesic|percent|week|month|third|fifth|tenth|point|bod|hundred|a pul"
_WORD = re.compile(rf"\b(?:({'|'.join(_VALUES.values())})(?:a({'|'.join(_VALUES.values())}))?)(procentn\w+|denn\w+)?\b")


def _value(word: str) -> int:
    return next(value for value, pattern in _VALUES.items() if re.fullmatch(pattern, word))


def _digits(match: re.Match[str]) -> str:
    """Czech also says "five-and-twenty" in one word, and "ten-percent" too."""
    is_pronoun = match[0] == "ten" and not re.match(
        r" (?:percent|%|days|more|people|years|mill|thous|work)", match.string[match.end() :]
    )
    if is_pronoun:
        return match[0]
    unit = "" if not match[3] else " %" if match[3].startswith("p") else " dni"
    return f"#{_value(match[1]) + (_value(match[2]) if match[2] else 0)}{unit}"


def in_digits(text: str) -> str:
    text = re.sub(rf"\b(?:{_ONE})(?= (?:{_COUNTED}))", "#1", _WORD.sub(_digits, text))
    text = re.sub(r"#([2-9])0[ -]#([1-9])\b", r"#\1\2", text)
    text = re.sub(r"(?<=milion )sto\b", "#100", text)
    text = re.sub(r"\b(?:sto|a hundred)\b(?= (?:tisic|mil|thous|#))", "#100", text)
    text = re.sub(r"#([1-9]) ?(?:ste|sta|set|hundred)\b", r"#\g<1>00", text)
    text = re.sub(r"#([1-9])00 #(\d\d)\b", r"#\1\2", text)
    text = re.sub(r"(?<=milion )(#[1-9]\d\d)\b(?! tis| kor| kc)", r"\1 tisic", text)  # "milion dve ste"
    return re.sub(r"#(?=\d)", "", text)
