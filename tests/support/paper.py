"""The two prime decompositions in the paper, in its order. A prime lists the entries off a cell's support."""

DISCRETE_3 = ((0, 1, 1), (1, 0, 1), (1, 1, 0))
HAMMING_2_BITS = ((0, 1, 1, 2), (1, 0, 2, 1), (1, 2, 0, 1), (2, 1, 1, 0))
HAMMING_TIE_BREAK = ((2, 0, 0, 0), (1, 0, 1, 1), (0, 0, 0, 1), (0, 0, 1, 2))


def _primes(*primes):
    return tuple(tuple((int(y[0]) - 1, int(y[1]) - 1) for y in prime.split()) for prime in primes)


def _supports(primes, n):
    return tuple(tuple((i, j) for i in range(n) for j in range(n) if (i, j) not in prime) for prime in primes)


PRIMES_3 = _primes(
    "12 13 21 23",
    "12 13 23 32",
    "12 13 31 32",
    "12 21 31 32",
    "13 21 23 31",
    "21 23 31 32",
)
PRIMES_4 = _primes(
    "11 12 14 31 32 34 41 42 44",
    "11 13 14 21 23 24 41 43 44",
    "12 13 14 23 24 31 32 34 42",
    "12 13 14 23 24 32 34 42 43",
    "12 13 14 21 23 24 32 34 43",
    "13 21 23 24 31 32 41 42 43",
    "21 23 24 31 32 34 41 42 43",
    "12 21 23 31 32 34 41 42 43",
    "13 14 21 23 24 32 34 41 43",
    "14 21 23 24 31 32 34 41 43",
    "12 13 21 23 31 32 41 42 43",
    "12 13 14 21 23 32 41 42 43",
    "11 13 14 21 23 24 32 41 43",
    "13 14 21 23 24 32 41 42 43",
    "12 13 14 23 32 34 41 42 43",
    "12 14 23 31 32 34 41 42 43",
    "12 13 14 21 23 24 31 32 34",
    "12 14 21 23 24 31 32 34 41",
    "11 12 14 23 31 32 34 41 42",
    "12 14 23 24 31 32 34 41 42",
)
SUPPORTS_3 = _supports(PRIMES_3, 3)
SUPPORTS_4 = _supports(PRIMES_4, 4)
