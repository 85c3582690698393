using Unextendibility.Symmetry;

namespace Unextendibility.Sets;

/// <summary>A part F·F† of the extension P (sign +1) or of its negative part Q (sign −1).</summary>
/// <param name="Diagrams">The irrep of each party.</param>
/// <param name="Sign">+1 or −1.</param>
/// <param name="Rows">
/// For each row of F, its place in the product of the irreps' orthonormal Gelfand–Tsetlin bases, with the first party as
/// the slowest index.
/// </param>
/// <param name="Factor">F.</param>
public sealed record Piece(
    IReadOnlyList<YoungDiagram> Diagrams,
    int Sign,
    IReadOnlyList<int> Rows,
    ComplexMatrix Factor
);

/// <summary>A part F·F† of the multiplier Z_j of the set's j-th positive map T_j, with sign·L(W) + Σ_j T_j*(Z_j) at most the witness's limit.</summary>
/// <param name="Sign">+1 on the set, or −1 on the noise.</param>
/// <param name="J">The number of the map, from 1. For PPT extensions of B it is the number of copies that are transposed.</param>
/// <param name="Rows">For each row of F, its place in the space that T_j maps to, which for those is A⊗Sym^(k−j)⊗Sym^j.</param>
/// <param name="Factor">F.</param>
public sealed record CutPiece(int Sign, int J, IReadOnlyList<int> Rows, ComplexMatrix Factor);

/// <summary>What proves a result's bounds, as it was solved: in small pieces if the state has a phase symmetry.</summary>
/// <param name="Frame">A unitary U_p for each party, if U†ρU was solved with U = ⊗U_p. It is empty if ρ was. For a corner of ρ they are isometries.</param>
/// <param name="Witness">The witness, in that frame.</param>
/// <param name="Noise">The noise, in that frame.</param>
/// <param name="Pieces">The extension, in that frame.</param>
/// <param name="Cuts">For PPT extensions, the witness's multipliers.</param>
public sealed record Solution(
    IReadOnlyList<ComplexMatrix> Frame,
    ComplexMatrix Witness,
    ComplexMatrix Noise,
    IReadOnlyList<Piece> Pieces,
    IReadOnlyList<CutPiece> Cuts
);
