"""The many ways of naming a plan's years, reworded as numbers: "2027", "2027 az 2028" or "all years"."""

import re

from bot.questions.numerals import in_digits

_YEAR, _YEARS = r"(?:ro[kc]\w*|year(?:'s)?)", r"(?:roky|let\w*|years)"
_COUNT = r"\d|dva|dvou|tri|trech|ctyri|ctyrech|pet|peti|two|three|four|five"
_THIS = rf"letos\w*(?: {_YEAR})?|(?:tento|tenhle|tomto|this) {_YEAR}"
_NEXT = rf"(?:pristi\w*|dalsim?|nadchazejici\w*|next) {_YEAR}|napresrok"
_AFTER_NEXT = rf"prespristi\w* {_YEAR}|(?:the )?year after next|za (?:dva|2) roky(?=\W*$)"
_NEW_YEAR = r"(?<=od )(?:ledna|noveho roku)(?! \w+ ro[kc]| _)|(?<=from )january(?! next| _)"
_LAST = r"posledni\w* ro[kc]\w*|(?:the )?final year|(?:the )?last year of (?:the )?plan|the last year"
_LAST += r"|(?:na )?konci planu|at the end of the plan"
_NTH = (r"prvni\w*|first", r"druh\w+|second", r"treti\w*|third")
_SPELLED = {"sest": 2026, "sedm": 2027, "osm": 2028, "devet": 2029}
_SHORT = r"(2[5-9]|3[0-5])\b(?![.,]\d| ?(?:%|proc|per ?cent|dn|day|tis|mil|k\b))"
_COMPARED = r"\b(?:jako|nez|oproti|proti|as|than|vs\.?|compared (?:to|with)) (?:(?:v|in|roku|roce) )*(?:_ )?20\d\d\b"
_REWORDED = {
    r"\b\d\d?(?:\.|st)? (?=ledna|january)": "",
    rf"(?:\bfy ?|(?<!\w)'|(?<=\brok )|(?<=\broce )|(?<=\broku )|(?<=\bv )|(?<=\bfor )|(?<=\bkonci )){_SHORT}": r"20\1",
    rf"(?<=20\d\d)( (?:a|i|and) | ?[-–] ?){_SHORT}": r"\g<1>20\2",
    r"(20\d\d) ?[-–] ?(?=20\d\d)": r"\1 az ",
    rf"\b(?:vsech\w*|all|oba|obou|both) (?:the )?(?:(?:{_COUNT}) )?{_YEARS}|across the board": "all years",
    r"\b(?:az )?do konce planu|(?:until|to) the end of the plan": "onward",
    rf"\bza (?:{_COUNT}) (?:roky|let)\b(?=.*20\d\d)": "",
}


def with_years_as_numbers(text: str, this_year: int, next_year: int, planned: range) -> str:
    """Each stands between underscores, which keep a unit beside it from making it an amount."""

    def run(found: re.Match[str]) -> str:
        count = int(in_digits(found["count"]))
        first = planned[0] if found["first"] else next_year if found["next"] else planned[-1] - count + 1
        return f"_ {first} _ az _ {first + count - 1} _"

    for pattern, reworded in _REWORDED.items():
        text = re.sub(pattern, reworded, text)
    which = r"(?P<first>prvni\w*|first)|(?P<next>pristi\w*|dalsi\w*|next)|posledni\w*|final|last"
    if not re.search(r"\bplan\w* (?:na|pro|for)\b", text):  # that would be the plan's length
        text = re.sub(rf"\b(?:{which}) (?P<count>{_COUNT}) {_YEARS}", run, text)
    years = {_AFTER_NEXT: next_year + 1, _NEXT: next_year, _THIS: this_year, _LAST: planned[-1]}
    years |= {
        rf"(?:{nth}) {_YEAR}|year (?:{at + 1}|{('one', 'two', 'three')[at]})\b": planned[0] + at
        for at, nth in enumerate(_NTH)
    }
    years |= {} if re.search(r"20\d\d", text) else {_NEW_YEAR: next_year}
    years |= {rf"{stem}advacat\w+": year for stem, year in _SPELLED.items()}
    for pattern, year in years.items():
        text = re.sub(rf"\b(?:{pattern})", f"_ {year} _ ", text)
    return re.sub(_COMPARED, "", text)
