"""A certificate as JSON text (L.7), and what it proves of some points."""

import json
from fractions import Fraction
from typing import NamedTuple

from ...base.inputs import InputError, Row, as_numbers, as_tolerance
from ...core.exact import common_scale, to_integers
from .direct import direct_bound
from .places import Places, float_below, fraction_of
from .verifier import ONE, Cut, Terms, proven

KIND, FORMAT = "refkmedians lower bound", 1


class Certificate(NamedTuple):
    """A claim and its grounds. With no radii and no cuts, the grounds are those of L.6."""

    k: int
    value: float
    radii: Row = ()
    cuts: tuple[Cut | None, ...] = ()


def to_text(certificate: Certificate) -> str:
    """Write a certificate."""
    fields = {"kind": KIND, "format": FORMAT, **certificate._asdict()}
    return json.dumps(fields, separators=(",", ":")) + "\n"


def from_text(text: str | bytes) -> Certificate:
    """Read a certificate, and refuse one that is not well formed."""
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"certificate: is not JSON: {error}") from None
    if not isinstance(fields, dict) or fields.get("kind") != KIND:
        raise InputError(f'certificate: its "kind" is not "{KIND}"')
    version, k, value, radii, cuts = map(fields.get, ("format", *Certificate._fields))
    if type(version) is not int or version != FORMAT:
        raise InputError(f"certificate: this version reads format {FORMAT}, not {version!r:.40}")
    is_well_formed = {
        "k": type(k) is int,
        "value": type(value) in (int, float),
        "radii": is_list_of(radii, int, float),
        "cuts": type(cuts) is list
        and all(cut is None or (is_list_of(cut, int) and len(cut) == 2) for cut in cuts),
    }
    for name, is_right in is_well_formed.items():
        if not is_right:
            raise InputError(f'certificate: its "{name}" is missing or of the wrong type')
    return Certificate(
        fields["k"],
        as_tolerance(value, "certificate, value"),
        as_numbers(radii, "certificate, radii"),
        tuple(cut and tuple(cut) for cut in fields["cuts"]),
    )


def is_list_of(items: object, *types: type) -> bool:
    """Tell whether this is a list of only these types. A bool is not an int."""
    return type(items) is list and all(type(item) in types for item in items)


def terms_of(places: Places, radii: Row) -> tuple[Terms, Fraction]:
    """Bring points and radii to one scale. Also return what a bound of 1 then stands for."""
    if len(radii) != len(places.points):
        raise InputError(
            f"certificate: has {len(radii):,} radii, but there are {len(places.points):,} "
            "distinct points of positive weight"
        )
    scale = max(places.scale, common_scale([radii]))
    columns = [[x << (scale - places.scale) for x in column] for column in zip(*places.points)]
    unit = Fraction(1, ONE << (scale + places.weight_scale))
    return Terms(columns, places.weights, to_integers(radii, scale)), unit


def established(certificate: Certificate, places: Places, k: int) -> Fraction:
    """Return the bound that a certificate's grounds prove. Refuse it if it claims more."""
    if certificate.k != k:
        raise InputError(f"certificate: is for k = {certificate.k}, not {k}")
    if certificate.radii or certificate.cuts:
        terms, unit = terms_of(places, certificate.radii)
        bound = proven(terms, k, certificate.cuts) * unit
    else:
        bound = direct_bound(places, k)[0]
    if fraction_of(certificate.value) > bound:
        raise InputError(
            f"certificate: claims {certificate.value!r}, but of these points it proves only "
            f"{float_below(bound)!r}"
        )
    return bound
