using Unextendibility.LinearAlgebra;

namespace Unextendibility.Solver;

/// <summary>One thread's share of the blocks, with its scratch memory and its partial sums.</summary>
internal sealed class Workspace
{
    private readonly Mat first,
        second,
        third,
        lanczos;

    // The size is that of the largest block that it may have to work on.
    public Workspace(
        Arena arena,
        PrimalDualPair[] pairs,
        int size,
        int unknowns,
        bool ownSchur,
        SolverSettings settings
    )
    {
        (Pairs, Stop) = (pairs, settings.Stop);
        bool complex = settings.IsComplex;
        KroneckerMap? largest = null,
            symmetric = null;
        List<SparseConstraint> sparse = [];
        foreach (var pair in pairs)
        {
            if (pair.Constraint is KroneckerConstraint { Map.Isometry: not null } bosonic)
                symmetric = bosonic.Map;
            else if (pair.Constraint is KroneckerConstraint { Map: var map } && !(map.Size <= largest?.Size))
                largest = map;
            if (pair.Constraint is SparseConstraint constraint and not KroneckerConstraint && ownSchur)
                sparse.Add(constraint);
        }

        first = arena.Matrix(size, size, complex);
        second = arena.Matrix(size, size, complex);
        third = arena.Matrix(size, size, complex);
        lanczos = arena.Matrix(Lanczos.ScratchRows, size, complex);
        Schur = ownSchur ? arena.Matrix(unknowns, unknowns, false) : default;
        Sum = new double[unknowns];
        Kronecker = largest is null ? null : new(arena, largest.Layout, largest.Dimension);
        Bosonic = symmetric is null ? null : new(arena, symmetric.Basis);
        Sparse = sparse.Count == 0 ? null : new(arena, sparse, complex);
    }

    public PrimalDualPair[] Pairs { get; }

    public CancellationToken Stop { get; }

    /// <summary>The upper triangle of this thread's part of the Schur complement.</summary>
    public Mat Schur { get; }

    /// <summary>This thread's part of a sum of A(·) over the blocks.</summary>
    public double[] Sum { get; }

    public KroneckerSchur? Kronecker { get; }

    public BosonicSchur? Bosonic { get; }

    public SparseConstraint.Scratch? Sparse { get; }

    /// <summary>
    /// Three square matrices with arbitrary content. Only the third is free for a constraint's own use, but all are
    /// while it forms its Schur complement.
    /// </summary>
    public (Mat, Mat, Mat) Scratch(int size) =>
        (first.Reshape(size, size), second.Reshape(size, size), third.Reshape(size, size));

    public Mat LanczosScratch(int size) => lanczos.Reshape(Lanczos.ScratchRows, size);
}
