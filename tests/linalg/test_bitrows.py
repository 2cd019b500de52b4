from functools import reduce
from operator import xor
from random import Random

from drsp_alg.linalg.bitrows import Echelon


def test_solutions_and_conflicts_agree_with_brute_force():
    random, outcomes = Random(0), set()
    for _ in range(500):
        unknowns = random.randint(0, 5)
        equations = [random.getrandbits(unknowns + 1) for _ in range(random.randint(0, 6))]
        expected = {
            x
            for x in range(1 << unknowns)
            if all((equation >> 1 & x).bit_count() % 2 == equation % 2 for equation in equations)
        }
        system = Echelon(equations)
        outcomes.add(bool(expected))
        if expected:
            assert system.conflict is None
            found = [system.solution()]
            for vector in system.null_space(unknowns):
                found += [x ^ vector for x in found]
            assert sorted(found) == sorted(expected)
        else:
            assert reduce(xor, [equations[number] for number in system.conflict]) == 1
    assert outcomes == {True, False}
