"""GAP, for `ReadAsFunction`."""

import re
from collections.abc import Iterable, Iterator

from fuchsian.catalog.record.record import Record

from .contents import Contents
from .syntax import Syntax, caution, remarks

_GAP = Syntax(
    "fail", scalar="({}) * One(r.field)", prime="[{}, ({}) * One(r.field)]", point="{} + ({})*E(4)"
)
_REMARKS = remarks(
    "#",
    "Written by fuchsian, for ReadAsFunction(file)() in GAP. An error means that a check failed.",
    "The result is the last record, and its component `records` lists them all.",
    "The group acts where w is the root of `polynomial` in the interval `splitRoot`.",
    "A prime ideal is a list of two generators, and a point is a Gaussian rational.",
)
_PREAMBLE = """\
local records, r, w, check, start, quaternion, conjugate, rationals, presented, spells,
  orderOf, wordIn, checkOrder, finish;
records := [];
check := function(holds, claim)
  if not holds then ErrorNoReturn("fuchsian: ", r.label, ": ", claim); fi;
end;
start := function(label, polynomial)
  FlushCaches();  # QuaternionAlgebra's cache fails when it compares elements of two fields
  r := rec(label := label, polynomial := polynomial, field := Rationals);
  if Degree(polynomial) = 1 then
    w := -Value(polynomial, 0);
  else
    r.field := AlgebraicExtensionNC(Rationals, polynomial, "w");
    w := RootOfDefiningPolynomial(r.field);
  fi;
  r.w := w;
end;
quaternion := function(q...)
  return ObjByExtRep(FamilyObj(Zero(r.algebra)), q * One(r.field));
end;
conjugate := function(q)
  local c;
  c := ExtRepOfObj(q);
  return ObjByExtRep(FamilyObj(q), [c[1], -c[2], -c[3], -c[4]]);
end;
# The coefficients on the powers of w, of a scalar or of a quaternion's four coordinates.
rationals := function(x)
  if IsRat(x) then return [x]; elif IsAlgebraicElement(x) then return ExtRepOfObj(x); fi;
  return Concatenation(List(ExtRepOfObj(x), rationals));
end;
presented := function(rank, relations)
  local free;
  free := FreeGroup(rank, "g");
  return free / List(relations, word -> AssocWordByLetterRep(FamilyObj(One(free)), word));
end;
spells := function(word, letters, value)
  local q, k;
  q := conjugate(value);
  for k in word do
    if k > 0 then q := q * letters[k]; else q := q * conjugate(letters[-k]); fi;
  od;
  return not IsZero(q) and q = conjugate(q);
end;
# The order as a ring over Z, whose generators are `orderBasis`.
orderOf := r -> function()
  local rank, inverse, table, i, j, row;
  rank := Length(r.orderBasis);
  inverse := List(r.orderBasis, rationals)^-1;
  table := EmptySCTable(rank, 0);
  for i in [1..rank] do for j in [1..rank] do
    row := rationals(r.orderBasis[i] * r.orderBasis[j]) * inverse;
    SetEntrySCTable(table, i, j, Concatenation(List([1..rank], k -> [row[k], k])));
  od; od;
  return RingByStructureConstants(ListWithIdenticalEntries(rank, 0), table);
end;
# The element of `group` that a quaternion is, by reduction to the domain; it may come from
# another record of the same algebra. A word is exact, but `fail` rests on a rounded root.
wordIn := r -> function(q)
  local root, width, height, real, far, sides, word, distances, k;
  q := List(ExtRepOfObj(q), c -> ValuePol(rationals(c) * One(r.field), r.w));
  q := ObjByExtRep(FamilyObj(Zero(r.algebra)), q);
  root := r.splitRoot[1];
  width := r.splitRoot[2] - root;
  height := Maximum(List(rationals(q), c -> Log2Int(NumeratorRat(c))));
  for k in [1..4 * (r.workingDigits + height)] do
    width := width / 2;
    if Value(r.polynomial, root) * Value(r.polynomial, root + width) > 0 then
      root := root + width;
    fi;
  od;
  real := x -> ValuePol(rationals(ExtRepOfObj(x)[1]), root);
  far := x -> -real(x * r.domainCenter * conjugate(x) * r.domainCenter) / real(x * conjugate(x));
  sides := List(r.domainSides, k -> r.generators[AbsInt(k)]);
  for k in [1..Length(sides)] do
    if r.domainSides[k] > 0 then sides[k] := conjugate(sides[k]); fi;
  od;
  word := One(r.group);
  while q <> conjugate(q) do
    distances := List(sides, side -> far(side * q));
    k := Position(distances, Minimum(distances));
    if real(q * conjugate(q)) <= 0 or distances[k] >= far(q) then return fail; fi;
    q := sides[k] * q;
    word := word * GeneratorsOfGroup(r.group)[AbsInt(r.domainSides[k])]^SignInt(r.domainSides[k]);
  od;
  if IsZero(q) then return fail; fi;
  return word;
end;
checkOrder := function()
  local degree, norm, basis, index;
  degree := Degree(r.polynomial);
  norm := x -> DeterminantMat(List([0..degree - 1], k -> rationals(x * w^k)));
  if Length(r.orderBasis) < 4 * degree then
    index := norm(DeterminantMatDivFree(List(r.orderBasis, ExtRepOfObj)));
  else
    basis := List(r.orderBasis, rationals);
    index := DeterminantMat(basis) * (Discriminant(r.polynomial) / r.fieldDiscriminant)^2;
    basis := basis^-1;
    check(ForAll(Concatenation(r.generators, r.elements), q -> ForAll(rationals(q) * basis, IsInt)),
      "an element is not in the order");
    r.order := orderOf(r);
  fi;
  check(AbsoluteValue(norm(4 * r.a * r.b) * index) = r.orderDiscriminant,
    "the order has another discriminant");
end;
finish := function()
  local one;
  one := quaternion(1, 0, 0, 0);
  check(Product(r.splitRoot, t -> Value(r.polynomial, t)) < 0, "the interval holds no root");
  if r.orderBasis <> [] then checkOrder(); fi;
  check(ForAll(Concatenation(r.generators, r.elements),
    q -> ExtRepOfObj(q * conjugate(q))[1] in r.norms), "a norm is not as stated");
  if r.signature <> fail then
    check(ForAll(r.relations, word -> spells(word, r.generators, one)), "a relation fails");
    check(ForAll(r.standardRelations, word -> spells(word, r.standardGenerators, one)),
      "a standard relation fails");
    check(ForAll([1..Length(r.elements)], k -> spells(r.codeWords[k], r.generators, r.elements[k])),
      "a word is not its element");
    r.genus := r.signature[1];
    r.elliptic := r.signature[2];
    check(Length(r.relations) - Length(r.generators) + 1
      = 2 - 2 * r.genus - r.signature[3] - r.cusps,
      "the signature is not the presentation's");
    r.group := presented(Length(r.generators), r.relations);
    r.word := wordIn(r);
  fi;
  if r.standardGenerators <> [] then
    r.standardGroup := presented(Length(r.standardGenerators), r.standardRelations);
  fi;
  Add(records, r);
end;
"""
_ENDING = """
r := ShallowCopy(r);
r.records := records;
return r;
"""


def chunks(records: Iterable[Record]) -> Iterator[str]:
    yield _REMARKS + _PREAMBLE
    yield from (caution("#", record) + _block(Contents(record)) for record in records)
    yield _ENDING


def _block(c: Contents) -> str:
    discriminant = _GAP.value(c.field.discriminant) if c.field.has_discriminant else _GAP.nothing
    names = {
        "field_discriminant": discriminant,
        "split_root": f"[{_GAP.values(c.interval)}]",
        "a": _GAP.scalar.format(_GAP.value(c.algebra.a)),
        "b": _GAP.scalar.format(_GAP.value(c.algebra.b)),
        "algebra": "QuaternionAlgebra(r.field, r.a, r.b)",
        "working_digits": str(c.digits),
        **_GAP.definitions(c),
    }
    if not c.domain:
        del names["relations"]
    assignments = "".join(f"r.{_component(name)} := {value};\n" for name, value in names.items())
    return f"""
w := Indeterminate(Rationals, 1);
start("{c.label}", {_GAP.value(c.field.modulus)});
{assignments}finish();
"""


def _component(name: str) -> str:
    """
    >>> _component("standard_gens")
    'standardGenerators'
    """
    return re.sub("_(.)", lambda match: match[1].upper(), name.replace("gens", "generators"))
