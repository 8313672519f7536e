"""The calls for one molecule."""

from __future__ import annotations

from typing import TypeVar

from rdkit import Chem

from ..base.tables import PathLike
from ..chem.series import Membership, memberships
from ..chem.structure import Structure, StructureLike, standardize
from ..errors import L16Error, NotApplicableError, Notice
from ..measurements.measured import TableLike
from ..results.descriptors import Descriptors
from ..results.prediction import Prediction
from .describe import describe_each, predict_each, with_given
from .methods import Options, compare
from .options import ModelLike, make_options, method_inputs

T = TypeVar("T")


def predict_smiles(
    smiles: StructureLike,
    method: str = "auto",
    strict: bool = False,
    *,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    dhvap: float | None = None,
    volume: float | None = None,
    anchor: tuple[StructureLike, float] | None = None,
    retention_index: float | None = None,
) -> Prediction:
    """Predict log L16 at 298.15 K from a SMILES or an InChI, or raise an `L16Error`.

    strict           refuse salts and charged forms instead of neutralising them with a warning
    model            your own fit of `extended`
    measured         a table of your own descriptors, which take precedence
    patterns         a file of your own groups for `havelec`
    dhvap, volume    measured, in kJ/mol and cm³/mol, for `solubility-parameter`
    anchor           a homologue and its measured log L16, for `methylene`
    retention_index  measured on a non-polar phase, for `retention-index`
    """
    inputs = method_inputs(dhvap, volume, anchor, retention_index)
    options = make_options(method, strict, model, measured, patterns, inputs)
    return _predict(standardize(smiles, strict), options)


def predict_mol(
    mol: Chem.Mol,
    method: str = "auto",
    strict: bool = False,
    *,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    dhvap: float | None = None,
    volume: float | None = None,
    anchor: tuple[StructureLike, float] | None = None,
    retention_index: float | None = None,
) -> Prediction:
    """`predict_smiles` for an RDKit molecule, which is left untouched."""
    inputs = method_inputs(dhvap, volume, anchor, retention_index)
    options = make_options(method, strict, model, measured, patterns, inputs)
    return _predict(standardize(mol, strict), options)


def predict_descriptors(
    structure: StructureLike,
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> Descriptors:
    """E, S, A and B from the extended model, L as `auto` gives it, and the exact McGowan V."""
    return describe(structure, make_options(strict=strict, model=model, measured=measured))


def describe(solute: StructureLike | Descriptors, options: Options) -> Descriptors:
    """A solute's descriptors, given or predicted."""
    if isinstance(solute, Descriptors):
        return with_given(solute, options)
    structure = standardize(solute, options.strict)
    ((prediction, descriptors),) = describe_each([structure], options)
    _with_hint(prediction, structure, options)
    return _unwrap(descriptors)


def find_series(structure: StructureLike) -> tuple[Membership, ...]:
    """Every homologous series that the whole molecule belongs to; often none."""
    return memberships(standardize(structure))


def _predict(structure: Structure, options: Options) -> Prediction:
    return _with_hint(predict_each([structure], options)[0], structure, options)


def _with_hint(result: Prediction | L16Error, structure: Structure, options: Options) -> Prediction:
    if isinstance(result, NotApplicableError):
        others = compare(structure, Options())
        usable = [m for m, r in others.items() if isinstance(r, Prediction) and m != options.method]
        hint = f"methods that apply: {', '.join(usable)}" if usable else "no other method applies"
        raise NotApplicableError(
            Notice(result.kind, "{cause}; {hint}", cause=result.message, hint=hint), result.atoms
        )
    return _unwrap(result)


def _unwrap(result: T | L16Error) -> T:
    if isinstance(result, L16Error):
        raise result
    return result
