"""Put each hydrogen that can move between heteroatoms in one fixed place.

RDKit's tautomer enumeration takes milliseconds and gives up on large molecules. Here every
heteroatom has a claim to hydrogen that is the same in all tautomers, and a hydrogen moves while
a conjugated atom has a stronger one. The possible placements are the bases of a matching matroid,
so this climb ends at the same place from any start. No hydrogen moves to or from carbon.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise, starmap

from rdkit import Chem

from ..graph import aromatic_atoms, atoms_matching
from ..patterns import compile_smarts
from .conjugation import Kekule, Path, adjust, flip
from .mobility import may_move
from .sanity import sanitize

_MAX_ROUNDS = 24
_DONOR = Chem.AtomFromSmarts("[#7,O,S;!H0;+0]")
_ACCEPTOR = Chem.AtomFromSmarts("[#7&v3,#8&v2,#16&v2;+0]")
_HYDROXYL, _TRIGONAL, _IMINE = map(Chem.AtomFromSmarts, ("[O,S;H1;+0]", "[CX3]", "[NX2+0]"))
_PHOSPHOROUS_ACID = compile_smarts("[PX3+0;v3]-[O,S;H1]")
_N_OXIDE = compile_smarts("[O-]-[n+,$([N+]=[#6,#7])]")
_RING_N_HYDROXY = compile_smarts("[nD3+0]-[OH]")


def settle_tautomer(mol: Chem.Mol) -> Chem.Mol:
    """The standard tautomer. `mol` is ours, and may be edited or replaced."""
    if not may_move(mol):
        return mol
    # The hydrogen of N-OH moves too. All forms meet as the N-hydroxy one, which no move undoes.
    return _to_n_oxides(_settle(_to_n_hydroxy(mol)))


def _to_n_hydroxy(mol: Chem.Mol) -> Chem.Mol:
    for oxygen, nitrogen in _N_OXIDE.matches(mol):
        form = _Form(mol)
        paths = (p for donor in form.donors for p in form.paths(donor, form.spoils_benzene))
        if path := min((p for p in paths if p[-1] == nitrogen), key=len, default=None):
            moved = form.mol
            flip(moved, path)
            adjust(moved.GetAtomWithIdx(path[0]), hydrogens=-1)
            adjust(moved.GetAtomWithIdx(nitrogen), charge=-1)
            adjust(moved.GetAtomWithIdx(oxygen), hydrogens=+1, charge=+1)
            sanitize(moved)
            if len(aromatic_atoms(moved)) >= len(form.aromatic):
                mol = moved
    return mol


def _to_n_oxides(mol: Chem.Mol) -> Chem.Mol:
    """An N-hydroxy pyridone, thione or imine becomes the N-oxide; a hydroxamic acid stays."""
    for nitrogen, oxygen in _RING_N_HYDROXY.matches(mol):
        form = _Form(mol)
        acceptors = form.acceptors.difference(*form.rings)
        paths = [p for p in form.paths(nitrogen, form.spoils_ring) if p[-1] in acceptors]
        if any(len(path) == 3 and form.elements[path[-1]] == 8 for path in paths):
            paths = [path for path in paths if form.elements[path[-1]] == 7]
        if paths:
            ranks = _skeleton_ranks(form, False)
            path = min(paths, key=lambda p: (form.elements[p[-1]], ranks[p[-1]]))
            mol = form.mol
            flip(mol, path)
            adjust(mol.GetAtomWithIdx(path[-1]), hydrogens=+1)
            adjust(mol.GetAtomWithIdx(nitrogen), charge=+1)
            adjust(mol.GetAtomWithIdx(oxygen), hydrogens=-1, charge=-1)
            sanitize(mol)
    return mol


def _settle(mol: Chem.Mol) -> Chem.Mol:
    if _move_in_place(mol) and not may_move(mol):
        return mol
    ranks: dict[bool, list[int]] = {}
    visited = [_Form(mol)]

    def rank(break_ties: bool) -> list[int]:
        if break_ties not in ranks:
            ranks[break_ties] = _skeleton_ranks(visited[0], break_ties)
        return ranks[break_ties]

    for _ in range(_MAX_ROUNDS):
        form = visited[-1]
        moves = _moves(form)
        chosen = _improving(form, moves, rank)
        if not chosen:
            return form.aromatic_mol
        if all(form.is_within_azole(path) and path[0] == moves[0][0] for path in moves):
            # A lone hydrogen goes straight to its best place, and the ring stays as it is.
            adjust(form.aromatic_mol.GetAtomWithIdx(chosen[0][0]), hydrogens=-1)
            adjust(form.aromatic_mol.GetAtomWithIdx(chosen[0][-1]), hydrogens=+1)
            return form.aromatic_mol
        if not may_move(mol := _shifted(form, chosen)):
            return mol
        visited.append(_Form(mol))
    # Restoring a ring and the claims can pull against each other in exotic rings.
    return min((form.aromatic_mol for form in visited[_MAX_ROUNDS // 2 :]), key=Chem.MolToSmiles)


def _move_in_place(mol: Chem.Mol) -> bool:
    """Imidic acid to amide, and P-OH to H-P=O: these touch no ring, so need no sanitising."""
    moved = False
    for donor in atoms_matching(mol, _HYDROXYL):
        for carbon in filter(_TRIGONAL.Match, donor.GetNeighbors()):
            for bond in carbon.GetBonds():
                end = bond.GetOtherAtom(carbon)
                if _IMINE.Match(end) and bond.GetBondTypeAsDouble() == 2 and not bond.IsInRing():
                    _move_hydrogen(mol, (donor.GetIdx(), carbon.GetIdx(), end.GetIdx()))
                    moved = True
    while paths := _PHOSPHOROUS_ACID.matches(mol):
        phosphorus, donor = min(paths, key=lambda path: mol.GetAtomWithIdx(path[1]).GetAtomicNum())
        _move_hydrogen(mol, (donor, phosphorus))
        moved = True
    return moved


def _move_hydrogen(mol: Chem.Mol, path: Path) -> None:
    flip(mol, path)
    adjust(mol.GetAtomWithIdx(path[0]), hydrogens=-1)
    adjust(mol.GetAtomWithIdx(path[-1]), hydrogens=+1)


class _Form(Kekule):
    """One tautomer, and what the choice of the next one asks about its rings."""

    def __init__(self, mol: Chem.Mol) -> None:
        super().__init__(mol)
        self.aromatic_mol = mol
        self.aromatic = aromatic_atoms(mol)
        hetero = self.heteroatoms.items()
        self.donors = [i for i, atom in hetero if _DONOR.Match(atom)]
        self.acceptors = {i for i, atom in hetero if _ACCEPTOR.Match(atom)}
        self.rings = [set(ring) for ring in mol.GetRingInfo().AtomRings()]
        self.rings_of: dict[int, list[set[int]]] = {}
        for ring in self.rings:
            for atom in ring:
                self.rings_of.setdefault(atom, []).append(ring)
        # The atoms of C=O or C=S, also while it is drawn as C-OH or C-SH.
        ends = (i for i, _ in hetero if self.elements[i] in (8, 16) and len(self.bonds[i]) == 1)
        self.bearing_oxo = {n for i in ends for n in self.bonds[i] if 2 in self.bonds[n].values()}
        carbons = {i for i in self.aromatic if self.elements[i] == 6}
        self.benzene = {
            i for ring in self.rings if len(ring) == 6 and ring <= carbons for i in ring
        }

    def is_ring_bond(self, a: int, b: int) -> bool:
        return any(b in ring for ring in self.rings_of.get(a, ()))

    def is_within_azole(self, path: Path) -> bool:
        ends = path[0], path[-1]
        return self.aromatic.issuperset(path) and any(
            len(ring) == 5 and ring.issuperset(ends) for ring in self.rings
        )

    def leaves(self, atoms: set[int], a: int, b: int) -> bool:
        """Does the bond lead out of the aromatic rings from one of these atoms?"""
        if a not in atoms and b not in atoms:
            return False
        return not (a in self.aromatic and b in self.aromatic and self.is_ring_bond(a, b))

    def spoils_benzene(self, a: int, b: int) -> bool:
        """Would this be a double bond out of a benzene ring?"""
        return self.leaves(self.benzene, a, b)

    def spoils_ring(self, a: int, b: int) -> bool:
        """Would this be a double bond out of an aromatic ring, other than a pyridone's C=O?"""
        is_oxo = self.elements[a] in (8, 16) or self.elements[b] in (8, 16)
        return self.leaves(self.benzene if is_oxo else self.aromatic, a, b)

    def is_oxime_nitrogen(self, atom: int) -> bool:
        """C=N-OH, also while it is drawn as C-N=O."""
        neighbours = sorted(self.elements[n] for n in self.bonds[atom])
        return self.elements[atom] == 7 and neighbours == [6, 8]


def _shifted(form: _Form, paths: list[Path]) -> Chem.Mol:
    mol = Chem.Mol(form.mol)
    for path in paths:
        _move_hydrogen(mol, path)
    sanitize(mol)
    return mol


def _moves(form: _Form) -> list[Path]:
    return [
        path
        for donor in form.donors
        # A hydroxypyridine may give up its aromaticity; a phenol, aniline or pyrrole may not.
        for path in form.paths(
            donor, form.spoils_ring if form.elements[donor] == 7 else form.spoils_benzene
        )
        if path[-1] in form.acceptors
    ]


def _improving(form: _Form, moves: list[Path], rank: Callable[[bool], list[int]]) -> list[Path]:
    """Moves to make now: one that restores a ring, or else all that gain and do not overlap."""
    gains = [path for path in moves if _restores_ring(form, path)]
    restoring = bool(gains)
    claims = {i: _claim(form, i) for i in {end for path in moves for end in (path[0], path[-1])}}
    gains = gains or [path for path in moves if claims[path[-1]] > claims[path[0]]]
    if not gains and (ties := [path for path in moves if claims[path[-1]] == claims[path[0]]]):
        # A lone hydrogen between two equivalent atoms stays where the caller drew it.
        ranks = rank(len({path[0] for path in ties}) > 1)
        gains = [path for path in ties if ranks[path[-1]] > ranks[path[0]]]
    if len(gains) > 1:  # where they compete, atom order must not decide
        ranks = rank(False)
        gains.sort(
            key=lambda path: (claims[path[-1]], ranks[path[-1]], -ranks[path[0]]), reverse=True
        )
    if restoring:
        return gains[:1]
    chosen: list[Path] = []
    taken: set[int] = set()
    for path in gains:
        if taken.isdisjoint(path):
            chosen.append(path)
            taken.update(path)
    return chosen


def _claim(form: _Form, atom: int) -> tuple[int, ...]:
    """Oxime before nitroso, amide before imidic acid, amino before imino, and lactam and azole
    NH before other ring NH. The larger tuple is the stronger claim."""
    neighbours, elements = form.bonds[atom], form.elements
    if elements[atom] == 8 and any(map(form.is_oxime_nitrogen, neighbours)):
        return (5,)
    if elements[atom] != 7:
        # Of two oxygens, that of an ester or amide is the carbonyl.
        hetero = sum(elements[i] != 6 for n in neighbours for i in form.bonds[n])
        return (elements[atom] == 16, -hetero)
    if any(elements[n] == 7 and sum(form.bonds[n].values()) > 3 for n in neighbours):
        return (2,)  # nitroimines
    rings = form.rings_of.get(atom)
    if not rings:
        return (4, all(elements[n] not in (7, 8) for n in neighbours))
    return (
        3,
        not all(map(form.bearing_oxo.isdisjoint, rings)),
        len(form.bearing_oxo.intersection(neighbours)),
        5 in map(len, rings),
        not form.benzene.isdisjoint(neighbours),
    )


def _restores_ring(form: _Form, path: Path) -> bool:
    """Does the move turn a pyridone imine, quinone imine or azafulvene into the aromatic form?"""
    bonds = list(pairwise(path))
    if any(starmap(form.spoils_ring, bonds[1::2])):
        return True
    if len(bonds) < 4 or form.aromatic.issuperset(path[:-1]):
        return False
    # Only a ring with a double bond leading out of it can gain.
    in_rings = form.rings_of.keys() - form.aromatic
    if not any(in_rings.intersection(b) and not form.is_ring_bond(*b) for b in bonds[1::2]):
        return False
    after = _Form(_shifted(form, [path]))
    # A hydroxyazole would only turn back into its lactam.
    lasts = form.elements[path[-1]] == 7 or path[-2] in after.benzene
    return lasts and len(after.aromatic) > len(form.aromatic)


def _skeleton_ranks(form: _Form, break_ties: bool) -> list[int]:
    """Canonical ranks that ignore where the double bonds and the mobile hydrogens are."""
    skeleton = Chem.Mol(form.mol)
    for donor in form.donors:
        skeleton.GetAtomWithIdx(donor).SetNumExplicitHs(0)
        skeleton.GetAtomWithIdx(donor).SetNoImplicit(True)
    for start, bonds in enumerate(form.bonds):
        for end, order in bonds.items():
            if order == 2 and start < end:
                bond = skeleton.GetBondBetweenAtoms(start, end)
                bond.SetBondType(Chem.BondType.SINGLE)
                bond.SetStereo(Chem.BondStereo.STEREONONE)
    return list(Chem.CanonicalRankAtoms(skeleton, breakTies=break_ties, includeChirality=False))
