"""Substances as the user names them."""

from assembler.project.codes import BAD_VALUE
from assembler.trace import Place, Refusal
from extractors.cas import is_cas
from extractors.compounds import cas_of, compound


def substance_key(typed: str, place: Place) -> str:
    """The CAS number, or a key such as `pm`, of a substance given by number or by name."""
    typed = typed.strip()
    if is_cas(typed) or compound(typed):
        return typed
    if key := cas_of(typed):
        return key
    cause = "fails the CAS check digit" if typed.replace("-", "").isdecimal() else "is not a name that the tool knows"
    raise Refusal(BAD_VALUE(f'"{typed}" {cause}. Write its CAS number, such as "50-00-0", or "pm".', place))
