"""The exact LP solver, which knows nothing of the witnesses, on the families."""

from fractions import Fraction

import pytest

import exactginv as eg

from support import run_json

PROPERTIES = ("P1", "P1+sym", "P1+P3", "P1+P2+P3")
# Under each set of properties: the least norm, then its nonzeros or * if it is not unique.
OPTIMA = """
symmetric-sharp r=2       6:*        6:*      108/17:*         110/17:*
symmetric-sharp r=3       12:*       12:12    332/27:14        3671/288:17
symmetric-sharp r=4       20:*       20:20    26659/1310:22    368164/17685:26
symmetric-sharp r=5       30:*       30:30    290598/9565:32   15103541/489728:37
p123-sharp r=2 m=3        51/7:4     -        54/7:6           8:8
p123-sharp r=2 m=4        395/36:*   -        104/9:8          12:12
p123-sharp r=3 m=4        101/6:*    -        53/3:*           18:18
p123-sharp r=3 m=5        2769/110:* -        291/11:*         27:27
toeplitz-general r=2      11/10:2    -        43/30:6          22/15:*
toeplitz-symmetric r=2    6/5:3      6/5:3    3/2:5            8/5:*
toeplitz-ah r=2           21/10:3    -        21/10:3          21/10:3
toeplitz-general r=3      7/5:*      -        19/10:*          19/10:*
toeplitz-symmetric r=3    8/5:6      8/5:6    11/5:*           11/5:*
toeplitz-ah r=3           17/5:*     -        17/5:*           17/5:*
toeplitz-general r=4      9/5:9      -        119/50:19        12/5:*
toeplitz-symmetric r=4    23/10:11   23/10:11 74/25:19         76/25:*
toeplitz-ah r=4           49/10:10   -        49/10:10         49/10:10
one-extra-column r=2      6:4        -        6:4              6:4
one-extra-column r=3      12:6       -        12:6             12:6
one-extra-column r=4      20:8       -        20:8             20:8
norm-trap r=2 k=10        1/5:4      -        1/5:4            1/5:4
norm-trap r=3 k=10        3/10:6     -        3/10:6           3/10:6
norm-trap r=4 k=10        2/5:16     -        2/5:16           2/5:16
corank-one n=5            20:*       20:20    20:20            20:20
"""
CELLS = [
    (" ".join(words[:-4]), properties, *cell.split(":"))
    for words in map(str.split, OPTIMA.strip().splitlines())
    for properties, cell in zip(PROPERTIES, words[-4:], strict=True)
    if cell != "-"
]


def member_of(text):
    name, *settings = text.split()
    return eg.family(name, **dict(setting.split("=") for setting in settings))


@pytest.mark.parametrize(("member", "properties", "norm", "nonzeros"), CELLS)
def test_optimum_and_uniqueness(member, properties, norm, nonzeros):
    found = eg.minimize(member_of(member).matrix, properties, unique=True)
    assert (found.norm, found.optimal) == (Fraction(norm), True)
    assert (str(found.nonzeros) if found.unique else "*") == nonzeros


@pytest.mark.parametrize(
    ("r", "one_sided", "symmetric"), [(2, "41/10", "21/5"), (3, "47/5", "49/5"), (4, "17", "18")]
)
def test_toeplitz_block_norms(r, one_sided, symmetric):
    for kind, norm in {"general": one_sided, "ah": one_sided, "symmetric": symmetric}.items():
        assert eg.family(f"toeplitz-{kind}", r=r).block_norm == Fraction(norm)


@pytest.mark.parametrize(
    ("member", "count"),
    [("symmetric-sharp r=12", 156), ("p123-sharp r=5 m=12", 200), ("corank-one n=21", 420)],
)
def test_large_members_through_the_command_line(member, count, tmp_path):
    A, H = tmp_path / "A.txt", tmp_path / "H.txt"
    stated = run_json("family", *member.split(), "-o", A)
    found = run_json("optimum", A, "--properties", stated["properties"], "--unique", "-o", H)
    assert (found["norm"], found["nonzeros"], found["unique"]) == (str(count), count, True)
    assert (stated["optimum"], stated["nonzeros_bound"]) == (str(count), count)
    assert eg.read_matrix(H) == eg.Matrix(stated["H"])


@pytest.mark.parametrize("k", [10, 10**6])
@pytest.mark.parametrize(("r", "n"), [(2, 4), (3, 5), (5, 7), (5, 9), (7, 14)])
def test_the_middle_trap_is_as_bad_as_stated(r, n, k):
    member = eg.family("middle-trap", r=r, n=n, k=k)
    assert member.block_norm / eg.minimize(member.matrix, "P1").norm == Fraction(2 * k + r - 2, r)
