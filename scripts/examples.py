"""Options that name a small group of each kind. The tests and the checks run over them all."""

EXAMPLES = [
    {"takeuchi": "T2"},
    {"takeuchi": "T3", "parent": True},
    {"field": "Q(sqrt5)", "ramified": "2", "level": "3"},
    {"field": "x^3-4x-1", "a": "x-1", "b": "-3"},
    {"a": "3", "b": "-1", "order_generators": ["j", "2*i", "1+i+j+k"]},
    {"field": "x^2-3", "a": "x-1", "b": "-1", "group": "positive"},
    {"a": "3", "b": "-1", "group": "atkin-lehner"},
    {"field": "x^2-15", "a": "x-1", "b": "-3", "group": "normalizer"},
    {"a": "3", "b": "-1", "involutions": ["6"]},
    {"a": "3", "b": "-1", "principal": "2"},
    {"a": "3", "b": "-1", "gamma1": "5"},
    {"a": "3", "b": "-1", "generators": ["2+i", "2+3*j+2*k"]},
    {"degree": 3, "free": True},
    {"triangle": (2, 4, 6)},
    {"triangle": (3, 3, 10)},
    {"triangle": (2, 5, "oo")},
    {"modular": True, "level": 2},
    {"matrices": ["[1,sqrt(3);0,1]", "[0,-1;1,0]"]},
    {"degree": 3, "thin": True},
    {"degree": 4, "salem": True},
]
