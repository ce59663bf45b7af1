"""PARI/GP, for `read`."""

from collections.abc import Iterable, Iterator

from fuchsian.catalog.record.record import Record
from fuchsian.support import limits

from .contents import Contents
from .syntax import Syntax, caution, remarks

_GP = Syntax("0", scalar="Mod({}, nf.pol)")
_REMARKS = remarks(
    r"\\",
    "Written by fuchsian, for read() in PARI/GP. An error means that a check failed.",
    "The names and helpers below mean the last record, and after use_record(k) the k-th.",
    "`records` holds each one as a Map from those names.",
    "The group acts where w is the root in `split_root`, which is nf.roots[split_place].",
    "alginit takes no denominators, so A is given by (scale[1]*I)^2 and (scale[2]*J)^2.",
    "Nor may a be a square: then two other elements stand for I and J, by the matrix `rotation`.",
)
_PREAMBLE = r"""w = 'w; records = List();
fuchsian_check(holds, claim) = if(!holds, error("fuchsian: ", label, ": ", claim));
use_record(k) =
{
  if(type(k) != "t_INT" || k < 1 || k > #records,
    error("fuchsian: the records are numbered from 1 to ", #records));
  fuchsian_assign(records[k]);
}
\\ q1 + q2*I + q3*J + q4*IJ as an element of A; a plain vector if there is no A.
quaternion(q1, q2, q3, q4) =
{
  my(q = [q1, q2, q3, q4] * Mod(1, nf.pol));
  if(A === 0, return(q));
  q *= rotation;
  algalgtobasis(A, [q[1] + q[2]*'x/scale[1], (q[3] - q[4]*'x/scale[1])/scale[2]]~);
}
\\ The way back: [q1, q2, q3, q4].
quaternion_coordinates(q) =
{
  if(A === 0, return(q));
  my(v = liftall(algbasistoalg(A, q)), part(k, power) = polcoef(v[k], power, 'x) * scale[1]^power);
  v = [part(1, 0), part(1, 1), part(2, 0) * scale[2], -part(2, 1) * scale[2]];
  v * Mod(1, nf.pol) / rotation;
}
\\ The matrix by which q acts on the half-plane.
real_matrix(q) =
{
  localprec(working_digits);
  my(v = subst(liftall(concat(quaternion_coordinates(q), [a, b])), 'w, real_roots[split_place]));
  my(s = sqrt(v[5]));
  [v[1] + v[2]*s, v[3] + v[4]*s; v[6] * (v[3] - v[4]*s), v[1] - v[2]*s];
}
plane_point(x, y) = localprec(working_digits); (x + y*I) * 1.;
prime_ideal(p, x) = [P | P <- idealprimedec(nf, p), nfeltval(nf, x, P) > 0][1];
fuchsian_product(p, q) =
{
  [p[1]*q[1] + a*p[2]*q[2] + b*(p[3]*q[3] - a*p[4]*q[4]),
   p[1]*q[2] + p[2]*q[1] + b*(p[4]*q[3] - p[3]*q[4]),
   p[1]*q[3] + p[3]*q[1] + a*(p[2]*q[4] - p[4]*q[2]),
   p[1]*q[4] + p[4]*q[1] + p[2]*q[3] - p[3]*q[2]];
}
fuchsian_conjugate(q) = [q[1], -q[2], -q[3], -q[4]];
\\ Whether each word in the letters is a scalar times its value, or a scalar if there are none.
fuchsian_spell(words, letters, values = 0) =
{
  my(ahead = apply(quaternion_coordinates, letters), back = apply(fuchsian_conjugate, ahead), q);
  for(n = 1, #words,
    q = if(values === 0, [1, 0, 0, 0], fuchsian_conjugate(quaternion_coordinates(values[n])));
    foreach(words[n], k, q = fuchsian_product(q, if(k > 0, ahead[k], back[-k])));
    if(q[1] == 0 || q[2..4] != 0, return(0)));
  1;
}
fuchsian_norm(q) = if(A === 0, q[1]^2 - a*q[2]^2 - b*q[3]^2 + a*b*q[4]^2, algnorm(A, q));
fuchsian_check_algebra() =
{
  my([low, high] = split_root, positive(x) = [subst(lift(x), 'w, r) > 0 | r <- real_roots]);
  my(sa = positive(a), split = sa + positive(b));
  fuchsian_check([k | k <- [1..#sa], low < real_roots[k] && real_roots[k] < high] == [split_place],
    "the interval does not isolate the root");
  fuchsian_check(sa[split_place] && hammingweight(split) == split_count,
    "the algebra does not split at these real places");
  if(A === 0 || ramified_primes === 0, return);
  my(hasse = alghassef(A), found = [hasse[1][k] | k <- [1..#hasse[1]], hasse[2][k]]);
  fuchsian_check(Set([idealhnf(nf, P) | P <- found])
    == Set([idealhnf(nf, P) | P <- ramified_primes]), "other primes ramify");
}
\\ A lattice of A for the alglat functions; if there is no A, a module for nfhnf.
fuchsian_order() =
{
  if(!#order_basis, return(0));
  if(A === 0, [Mat(Col(order_basis))~, [1, 1, 1, 1]], alglathnf(A, matconcat(order_basis)));
}
fuchsian_check_order() =
{
  if(A === 0,
    fuchsian_check(abs(norm(4*a*b * matdet(order[1]))) == order_discriminant,
      "the order has another discriminant");
    return);
  my(volume = matdet(order[1] * order[2]));
  fuchsian_check(abs(algdisc(A)) * volume^2
    == 16^poldegree(nf.pol) * nf.disc^4 * order_discriminant^2,
    "the order has another discriminant");
  foreach(concat(gens, elements), q,
    fuchsian_check(alglatcontains(A, order, q), "an element is not in the order"));
}
fuchsian_checks() =
{
  fuchsian_check_algebra();
  if(#order_basis, fuchsian_check_order());
  my(allowed = Set(liftall(norms)));
  foreach(concat(gens, elements), q,
    fuchsian_check(setsearch(allowed, simplify(liftall(fuchsian_norm(q)))),
      "a norm is not as stated"));
  fuchsian_check(fuchsian_spell(relations, gens), "a relation fails");
  fuchsian_check(fuchsian_spell(standard_relations, standard_gens), "a standard relation fails");
  fuchsian_check(fuchsian_spell(code_words, gens, elements), "a word is not its element");
  fuchsian_check(!#domain_sides
    || #relations - #gens + 1 == 2 - 2*signature[1] - signature[3] - cusps,
    "the signature is not the presentation's");
}
\\ The default stack is too small for some records. Enlarging it ends a read(), though not a \r,
\\ so that is done only after an overflow; the second fuchsian_load() then does the work.
fuchsian_cramped() = max(default(parisize), default(parisizemax)) < 2^31;
fuchsian_enlarge() =
{
  warning("fuchsian: enlarging the stack; if this file was given to read(), read it again");
  default(parisizemax, 2^31);
}
fuchsian_load() =
{
  if(fuchsian_record === 0, return);
  iferr(fuchsian_record(), E, fuchsian_enlarge(), errname(E) == "e_STACK" && fuchsian_cramped());
  fuchsian_record = 0;
}
"""

_PARSED_LENGTH = 200_000  # a longer block may not even parse in gp's default stack
_EARLY = "if(max(default(parisize), default(parisizemax)) < 2^24, fuchsian_enlarge());"


def chunks(records: Iterable[Record]) -> Iterator[str]:
    yield _REMARKS + _PREAMBLE
    for number, record in enumerate(records):
        names = _names(Contents(record))
        assigned = "".join(f'\n{name} = mapget(record, "{name}");' for name in names)
        assign = f"fuchsian_assign(record) =\n{{{assigned}\nreturn;\n}}\n"
        block = assign * (not number) + _block(names)
        yield _EARLY * (len(block) > _PARSED_LENGTH) + caution(r"\\", record) + "\n" + block


def _names(c: Contents) -> dict[str, str]:
    polynomial = _GP.value(c.field.modulus)  # with a bound, nfinit does not try to factor
    return {
        "label": f'"{c.label}"',
        "nf": f"nfinit({polynomial if c.field.has_discriminant else f'[{polynomial}, 10^5]'})",
        "a": f"Mod({_GP.value(c.algebra.a)}, nf.pol)",
        "b": f"Mod({_GP.value(c.algebra.b)}, nf.pol)",
        "working_digits": str(c.digits),
        "real_roots": "(() -> localprec(working_digits); polrootsreal(nf.pol))()",
        "split_root": f"[{_GP.values(c.interval)}]",
        "split_place": str(c.algebra.split_place.index + 1),
        **_algebra(c),
        **_GP.definitions(c),
        "order": "fuchsian_order()",
    }


def _block(names: dict[str, str]) -> str:
    assignments = "".join(f"{name} = {value};\n" for name, value in names.items())
    return f"""\
fuchsian_record() =
{{
{assignments}fuchsian_checks();
listput(records, Map([{"; ".join(f'"{name}", {name}' for name in names)}]));
}}
fuchsian_load();
fuchsian_load();
"""


def _algebra(c: Contents) -> dict[str, str]:
    a, b = c.algebra.a, c.algebra.b
    pair, names, rotation = (a, b), ("a", "b"), "1"
    if c.ramified == [] and len(c.algebra.split_places) == c.degree and c.field.solve(-a, 0, 1):
        # One of J and IJ has a negative square at the split place, and takes the place of I.
        if c.algebra.split_place.sign(b) < 0:
            pair, names, rotation = (b, a), ("b", "a"), "[1,0,0,0; 0,0,1,0; 0,1,0,0; 0,0,0,-1]"
        else:
            pair, names = (-a * b, b), ("-a*b", "b")
            rotation = "[1,0,0,0; 0,0,0,1/b; 0,0,1,0; 0,1,0,0]"
    # alginit factors the norms of a and b, which is what leaves a ramification unknown.
    is_maximal = int(c.ramified is not None)
    made = f"alginit(nf, [{names[0]} * scale[1]^2, {names[1]} * scale[2]^2], , {is_maximal})"
    too_high = "0 /* alginit(nf, [a, b]) is out of reach over this field */"
    return {
        "scale": f"[{', '.join(str(x.poly.denom()) for x in pair)}]",
        "rotation": rotation,
        "A": made if c.degree <= limits.LATTICE_DEGREE and c.field.has_discriminant else too_high,
    }
