"""A dual solution in the paper's variables: those of (D), (D_ah) and (D_123)."""

from dataclasses import dataclass, replace
from fractions import Fraction

from exactginv.certificate.parts import DualFactors
from exactginv.linalg.factorization import RankFactorization
from exactginv.linalg.matrix import Matrix


@dataclass(frozen=True, repr=False)
class Dual:
    """A feasible dual solution of value ⟨A, W⟩: no entry of

        Y = AᵀWAᵀ + AᵀU + V(I - AA⁺) + U_ha·Aᵀ + (I - A⁺A)V_ha

    is over 1 in size. U and U_ha are skew-symmetric, and a variable that the problem does not
    have is None. For a block, `scale`·W and `scale`·U are the matrices of the paper's proofs.
    """

    Y: Matrix
    W: Matrix
    U: Matrix | None
    V: Matrix | None
    U_ha: Matrix | None
    V_ha: Matrix | None
    scale: Fraction

    def __repr__(self) -> str:
        present = [
            name for name in ("W", "U", "V", "U_ha", "V_ha") if getattr(self, name) is not None
        ]
        return f"<dual solution with {', '.join(present)}>"


def paper_dual(dual: DualFactors) -> Dual:
    """The explicit matrices behind the factors. U is m×m, so this is for moderate sizes."""
    basis, scale = dual.basis, dual.scale
    Y = dual.matrix() / scale
    core = Matrix.zeros(basis.rank, basis.rank)
    U = U_ha = V = V_ha = None
    if dual.X is not None:
        core += basis.K_inverse.T @ dual.X @ basis.K_inverse.T / scale
    if dual.E is not None:
        core += (part := _core_for(basis, dual.E / scale))
        U = _skew_for(basis, dual.E / scale, part)
    if dual.F is not None:
        core += (part := _core_for(basis.T, dual.F.T / scale)).T
        U_ha = _skew_for(basis.T, dual.F.T / scale, part).T
    # AᵀU = AᵀU(I - AA⁺) by the choice of W, so V can take its place, as (D_123) has it.
    if dual.V is not None:
        V, U = replace(dual, X=None, F=None, Z=None).matrix() / scale, None
    if dual.Z is not None:
        V_ha, U_ha = replace(dual, X=None, E=None, V=None).matrix() / scale, None
    return Dual(Y, core.placed(basis.shape, basis.rows, basis.cols), U, V, U_ha, V_ha, scale)


def _core_for(basis: RankFactorization, E: Matrix) -> Matrix:
    """Lemma 3.6's Ŵ = K⁻ᵀEC(CᵀC)⁻¹."""
    return basis.K_inverse.T @ (basis.C.T @ basis.C).solve((E @ basis.C).T).T


def _skew_for(basis: RankFactorization, E: Matrix, core: Matrix) -> Matrix:
    """Lemma 3.6's U, which makes AᵀWAᵀ + AᵀU = RᵀE."""
    m = basis.shape[0]
    half = (basis.K_inverse.T @ E - core @ basis.C.T).placed((m, m), basis.rows, slice(None))
    return half - half.T
