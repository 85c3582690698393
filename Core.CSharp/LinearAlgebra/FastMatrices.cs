namespace Unextendibility.LinearAlgebra;

/// <summary>Replacements for Math.NET's product and eigensolver, which would take most of a solve's time at 256 rows.</summary>
internal static class FastMatrices
{
    /// <summary>A·B. An entry with no nonzero term is exactly 0.</summary>
    public static ComplexMatrix Times(this ComplexMatrix a, ComplexMatrix b)
    {
        using var arena = new Arena();
        var product = arena.Matrix(a.RowCount, b.ColumnCount, true);
        Gemm.Multiply(Load(arena, a), Load(arena, b), product);
        return product.ToMatrix();
    }

    /// <summary>A·diag(weights)·A†.</summary>
    public static ComplexMatrix WeightedGram(this ComplexMatrix a, IReadOnlyList<double> weights) =>
        a.Times(
            ComplexMatrix.Build.Dense(a.ColumnCount, a.RowCount, (j, i) => weights[j] * Complex.Conjugate(a.At(i, j)))
        );

    /// <summary>The eigenvalues of a Hermitian matrix in ascending order, with eigenvectors as columns.</summary>
    public static (double[] Values, ComplexMatrix Vectors) FastEigen(this ComplexMatrix a)
    {
        using var arena = new Arena();
        var eigen = new HermitianEigen<double>(arena, a.RowCount, complex: true);
        var vectors = arena.Matrix(a.RowCount, a.RowCount, true);
        eigen.Decompose(Load(arena, a.HermitianPart()));
        int[] order = [.. Enumerable.Range(0, a.RowCount).OrderBy(i => eigen.Values[i])];
        eigen.Vectors(order, _ => 1, vectors);
        return (Array.ConvertAll(order, i => eigen.Values[i]), vectors.ToMatrix());
    }

    private static Mat Load(Arena arena, ComplexMatrix a)
    {
        var copy = arena.Matrix(a.RowCount, a.ColumnCount, true);
        copy.Set(a);
        return copy;
    }
}
