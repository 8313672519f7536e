"""A user's own system, and its file."""

import json
import math
import random

import numpy as np
import pytest
from conftest import ROOT

import l16chem
from l16chem import Descriptors, L16Error

BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)
TRUE = {"c": -0.3, "e": 0.1, "s": 0.5, "a": 1.2, "b": -0.2, "l": 0.6}


@pytest.fixture
def experiment():
    rng = np.random.default_rng(1)
    values = rng.uniform(0.1, 1, (25, 6)) * [1, 1, 1, 1, 2, 8]
    design = np.column_stack([np.ones(25), values[:, [0, 1, 2, 3, 5]]])
    log_k = design @ list(TRUE.values()) + rng.normal(0, 0.02, 25)
    return [Descriptors(*row) for row in values.tolist()], design, log_k


def test_a_systems_constants_and_its_file(experiment, tmp_path):
    solutes, design, log_k = experiment
    system = l16chem.fit_system(solutes, log_k)
    expected, (squares,), *_ = np.linalg.lstsq(design, log_k, rcond=None)
    errors = np.sqrt(np.diag(np.linalg.inv(design.T @ design)) * squares / 19)
    assert list(system.constants.values()) == pytest.approx(expected)
    assert list(system.standard_errors.values()) == pytest.approx(errors)
    assert (system.n, system.sd) == (25, pytest.approx(math.sqrt(squares / 19)))
    system.save(tmp_path / "s.json")
    assert l16chem.load_system(tmp_path / "s.json") == system
    assert system.predict(solutes[0]).value == pytest.approx(design[0] @ expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 3}', "upgrade"),
        ("[]", "not a saved system"),
        ("{", "not a saved"),
        ('{"format": 1, "name": "x", "constants": {"l": "1"}}', "finite"),
    ],
)
def test_a_bad_system_file(tmp_path, text, message):
    (tmp_path / "s.json").write_text(text)
    with pytest.raises(L16Error, match=message):
        l16chem.load_system(tmp_path / "s.json")


def test_format_2():
    system = l16chem.load_system(ROOT / "tests" / "stored" / "system_format_2.json")
    assert system.standard_errors == pytest.approx({"c": 0.1, "l": 0.05})
    assert system.predict(Descriptors(0, 0, 0, 0, 1, 4)).value == 1


def reordered(value, order):
    if not isinstance(value, dict):
        return value
    return {key: reordered(value[key], order) for key in order(list(value))}


@pytest.mark.parametrize("version", [1, 2])
def test_the_order_of_keys_does_not_matter(tmp_path, version):
    path = ROOT / "tests" / "stored" / "system_format_1_fitted.json"
    system = l16chem.load_system(path)
    assert system.standard_errors["a"] == pytest.approx(0.009303107**0.5)
    if version == 2:
        system.save(path := tmp_path / "saved.json")
    stored, shuffle = json.loads(path.read_text()), random.Random(1).sample
    files = [reordered(stored, o) for o in (sorted, *[lambda keys: shuffle(keys, len(keys))] * 9)]
    for changed in (*files, *({**stored, "constants": f["constants"]} for f in files)):
        (tmp_path / "s.json").write_text(json.dumps(changed))
        again = l16chem.load_system(tmp_path / "s.json")
        assert again.standard_errors == system.standard_errors
        assert again.predict(BUTANOL) == system.predict(BUTANOL)


def test_format_1_with_descriptors_in_the_users_order(experiment, tmp_path):
    solutes, _, log_k = experiment
    system = l16chem.fit_system(solutes, log_k, "LSE")
    stored = {"format": 1, **vars(system)}
    (tmp_path / "s.json").write_text(json.dumps(stored))
    assert l16chem.load_system(tmp_path / "s.json") == system
    (tmp_path / "s.json").write_text(json.dumps(stored, sort_keys=True))
    with pytest.raises(L16Error, match="reordered"):
        l16chem.load_system(tmp_path / "s.json")
