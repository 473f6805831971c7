"""Every entry can fail: given a wrong constant, sign or matrix, one of its comparisons does."""

import runpy
from pathlib import Path

import pytest
from exactginv.proofs import claims

MUTATIONS = [
    mutation
    for table in sorted(Path(__file__).parent.glob("mutations_*.py"))
    for mutation in runpy.run_path(str(table))["MUTATIONS"]
]


@pytest.mark.parametrize(
    ("id", "wrong"), MUTATIONS, ids=[f"{id}:{','.join(wrong)}" for id, wrong in MUTATIONS]
)
def test_a_wrong_statement_fails_by_a_comparison(id, wrong):
    (claim,) = claims(id)
    outcome = claim.run(**wrong)
    assert (outcome.status, outcome.evidence) == ("failed", "none")
    assert not outcome.crashed, outcome.scope


def test_every_checkable_entry_has_a_mutation():
    checkable = {claim.id for claim in claims() if claim.expected != "unchecked"}
    assert {id for id, _ in MUTATIONS} == checkable
