"""One resonance form for each dipole: the fewest charges, side by side, the negative on oxygen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rdkit import Chem

from ..atoms import CHARGED
from ..patterns import Pattern, compile_smarts
from .conjugation import Kekule, Path, adjust, dative_bonds, flip, raise_order
from .sanity import sanitize

# (pattern, bond orders added along the match, charges added to its atoms)
_RESPELLINGS = (
    (compile_smarts("[#15,#16,#34;+,+2]-[O,S,N,C;-]"), (1,), (-1, 1)),  # S+-O- to S=O
    (compile_smarts("[CX1+0]=[NX2,OX1;+0]"), (1,), (-1, 1)),  # isocyanides drawn as carbenes
)
_MISREAD_N2O = compile_smarts("[NX1-]=[NH+]-[OX1-]")  # what RDKit makes of N#N=O
_RESPELLABLE = compile_smarts("[#15+,#16+,#16+2,#34+,NX1-,CX1]")
_SEXTET = compile_smarts("[#6+v3,#7+v2,#8+v1]")
_HOLD = {6: 0, 7: 1, 16: 2, 8: 3}  # of an element on a negative charge


def respell_dipoles(mol: Chem.Mol) -> None:
    """S=O and P=O rather than separated charges or a dative bond."""
    oxides = [
        (donor, acceptor)
        for donor, acceptor in dative_bonds(mol)
        if donor.GetAtomicNum() in (7, 15, 16)
        and acceptor.GetAtomicNum() in (8, 16)
        and acceptor.GetDegree() == 1
    ]
    if not oxides and not _RESPELLABLE.occurs_in(mol):
        return
    for donor, acceptor in oxides:
        adjust(donor, charge=+1)
        adjust(acceptor, -acceptor.GetTotalNumHs(), -1)
        mol.GetBondBetweenAtoms(donor.GetIdx(), acceptor.GetIdx()).SetBondType(Chem.BondType.SINGLE)
    for end, middle, _ in _MISREAD_N2O.matches(mol):
        adjust(mol.GetAtomWithIdx(end), charge=+1)
        adjust(mol.GetAtomWithIdx(middle), hydrogens=-1)
        raise_order(mol.GetBondBetweenAtoms(end, middle), +1)
    for respelling in _RESPELLINGS:
        respell(mol, *respelling)
    sanitize(mol)


def respell(mol: Chem.Mol, pattern: Pattern, orders: Sequence[int], charges: Sequence[int]) -> None:
    while matches := pattern.matches(mol):
        match = matches[0]
        for first, second, order in zip(match, match[1:], orders):
            raise_order(mol.GetBondBetweenAtoms(first, second), order)
        for index, charge in zip(match, charges):
            mol.GetAtomWithIdx(index).SetNumRadicalElectrons(0)
            adjust(mol.GetAtomWithIdx(index), charge=charge)


def unpaired(atoms: Sequence[Chem.Atom]) -> list[Chem.Atom]:
    """The charged atoms that no opposite neighbour balances, as one does in a nitro group."""
    left = {atom.GetIdx(): atom.GetFormalCharge() for atom in atoms}
    for atom in atoms:
        if left[index := atom.GetIdx()] > 0:
            # Oxygen first: the anion of a nitramine is on nitrogen.
            for other in sorted(atom.GetNeighbors(), key=lambda a: a.GetAtomicNum() != 8):
                if left[index] > 0 and left.get(other.GetIdx(), 0) < 0:
                    left[index] -= 1
                    left[other.GetIdx()] += 1
    return [atom for atom in atoms if left[atom.GetIdx()]]


def may_resonate(charged: Sequence[Chem.Atom]) -> bool:
    """Has an anion more beside it than protonated atoms, N-oxides and nitro groups?"""
    cations = [atom for atom in charged if atom.GetFormalCharge() > 0]
    return 0 < len(cations) < len(charged) and (
        any(atom.GetAtomicNum() == 6 for atom in charged)
        or any(not atom.GetTotalNumHs() and not _is_oxide(atom) for atom in cations)
    )


def _is_oxide(atom: Chem.Atom) -> bool:
    return any(n.GetAtomicNum() == 8 and n.GetFormalCharge() < 0 for n in atom.GetNeighbors())


def settle_charges(mol: Chem.Mol) -> Chem.Mol:
    """Push electron pairs along conjugated bonds for as long as that gives a better form."""
    for _ in CHARGED.matches(mol):
        kekule = Kekule(mol)
        path = min(_pushes(kekule), key=len, default=None)
        if path is None:
            break
        mol = kekule.mol
        flip(mol, path)
        for index, charge in ((path[0], +1), (path[-1], -1)):
            mol.GetAtomWithIdx(index).SetNumRadicalElectrons(0)
            adjust(mol.GetAtomWithIdx(index), charge=charge)
        sanitize(mol)
    return mol


def _pushes(kekule: Kekule) -> Iterator[Path]:
    """The paths along which a lone pair cancels a charge, or takes one to a better place."""
    mol, bonds, elements = kekule.mol, kekule.bonds, kekule.elements
    charged = [mol.GetAtomWithIdx(i) for (i,) in CHARGED.matches(mol)]
    charges = {atom.GetIdx(): atom.GetFormalCharge() for atom in charged}
    lone = {atom.GetIdx() for atom in unpaired(charged)}
    cations = {i for i in lone if charges[i] == 1}
    sextets = {i for (i,) in _SEXTET.matches(mol)}
    anions = [i for i, charge in charges.items() if charge == -1 and elements[i] in _HOLD]
    # The nitrogen of N-O- lends its pair too, and becomes that of an N-oxide.
    amines = [n for i in anions if i in lone for n in bonds[i] if elements[n] == 7]

    def hold(atom: int) -> tuple[int, bool]:
        return _HOLD.get(elements[atom], -1), len(bonds[atom]) == 1

    for donor in (*anions, *(n for n in amines if n not in charges)):
        yield from ((donor, n) for n in bonds[donor] if n in sextets)
        for path in kekule.walks(donor, cumulated=True):
            end = path[-1]
            yield from ((*path, n) for n in bonds[end] if n in sextets and n not in path)
            if end in cations and end not in sextets and elements[end] in _HOLD:
                yield path
            elif end not in charges and charges.get(path[-2]) == 1 and elements[path[-2]] == 7:
                joins = path[-2] in cations and hold(end) > (0, True) and len(bonds[end]) == 1
                if joins or (len(path) == 3 and donor not in lone and hold(end) > hold(donor)):
                    yield path
