import numpy as np
from hypothesis import given

import exactginv as eg

import naive
from known_rank import problems


def exact(M):
    return np.array(M.tolist(), dtype=object)


@given(problems())
def test_the_dual_is_feasible_as_printed_and_has_the_bound_as_its_value(problem):
    kind, rows, r = problem
    result = eg.local_search(rows, kind)
    dual = result.dual()
    A, W, U = np.array(rows), exact(dual.W), dual.U
    if kind == "ha":
        A, W, U = A.T, W.T, dual.U_ha.T
    Y = A.T @ W @ A.T
    if kind in ("ah", "ha"):
        assert U == -U.T
        Y += A.T @ exact(U)
    else:
        assert U is None
    assert abs(Y).max() == min(r, 1)
    assert (A * W).sum() == result.lower_bound == result.norm / dual.scale


@given(problems())
def test_w_and_u_are_the_papers_up_to_the_scale(problem):
    kind, rows, r = problem
    if kind == "ha" or r == 0:
        return
    result = eg.local_search(rows, kind)
    dual, S, T, A = result.dual(), list(result.rows), list(result.cols), np.array(rows)
    Ki = np.array(naive.inverse(naive.part(rows, S, T)))
    core = Ki.T @ np.sign(Ki) @ Ki.T
    if kind == "ah":
        C, D = A[:, T], np.eye(len(A), dtype=int)[S]
        Gi = np.array(naive.inverse((C.T @ C).tolist()))
        E = np.sign(Gi @ C.T)
        core = Ki.T @ E @ C @ Gi
        U = C @ core.T @ D - D.T @ core @ C.T + D.T @ Ki.T @ E - E.T @ Ki @ D
        assert (dual.U * dual.scale).tolist() == U.tolist()
    assert (dual.W[S, T] * dual.scale).tolist() == core.tolist()
    assert dual.W.nonzeros() == np.count_nonzero(core)
