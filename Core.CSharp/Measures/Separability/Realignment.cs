using Unextendibility.LinearAlgebra;
using static Unextendibility.Measures.RealignmentBound;

namespace Unextendibility.Measures;

/// <summary>
/// An operator Z = F†(r·I − V)F with tr(Zσ) ≥ 0 for every σ of Schmidt number at most r. R(X) rearranges X_{ab,a′b′} into
/// the matrix with rows aa′ and columns bb′. Such σ have ‖R(σ)‖₁ ≤ r·tr σ (Rudolph, arXiv:quant-ph/0202121, for r = 1), and
/// a local filter F = F_A ⊗ F_B does not raise the Schmidt number. So it is enough that ‖R(V)‖ ≤ 1.
/// </summary>
/// <param name="FilterA">F_A.</param>
/// <param name="FilterB">F_B.</param>
/// <param name="Contraction">V.</param>
public sealed record Realignment(ComplexMatrix FilterA, ComplexMatrix FilterB, ComplexMatrix Contraction)
{
    // Each step of filtering makes both marginals uniform in turn, until the filters have settled. The marginals'
    // eigenvalues count as at least so much.
    private const int FilterSteps = 12;
    private const double Settled = 1e-12,
        LeastMarginal = 1e-9;

    // V is shrunk by this fraction, so that its norm stays below 1 when a certificate rounds it.
    private const double Margin = 1e-11;

    /// <summary>
    /// The V that best shows the filtered state's trace norm: the polar factor of its realignment. Null if a state of
    /// Schmidt number <paramref name="rank"/> may have that norm.
    /// </summary>
    internal static Realignment? Of(ComplexMatrix rho, int dimA, int dimB, int rank, bool filtered)
    {
        ComplexMatrix a = Matrices.Identity(dimA),
            b = Matrices.Identity(dimB),
            realigned = Realign(rho, dimA, dimB);
        // A filter acts on R(ρ) from its own side, so the marginals are R(ρ) times the other side's F†F.
        static ComplexMatrix Uniform(ComplexMatrix r, ComplexMatrix other)
        {
            var marginal = Matrices.FromRows([
                .. r * ComplexVector.Build.Dense(other.ConjugateTransposeThisAndMultiply(other).ToColumnMajorArray()),
            ]);
            double mean = marginal.Trace().Real / marginal.RowCount;
            var filter = marginal.Spectral(p => 1 / Math.Sqrt(Math.Max(p / mean, LeastMarginal)));
            return filter * (Math.Sqrt(filter.RowCount) / filter.FrobeniusNorm());
        }

        if (filtered)
        {
            var transposed = realigned.Transpose();
            for (int step = 0; step < FilterSteps; step++)
            {
                var last = b;
                b = Uniform(transposed, a = Uniform(realigned, b));
                if ((b - last).FrobeniusNorm() < Settled)
                    break;
            }

            var f = a.KroneckerProduct(b);
            rho = f.Times(rho).Times(f.ConjugateTranspose());
            realigned = Realign(rho, dimA, dimB);
        }

        var wide = dimA <= dimB ? realigned : realigned.Transpose();
        var (squares, vectors) = wide.Times(wide.ConjugateTranspose()).FastEigen();
        if (squares.Sum(square => Math.Sqrt(Math.Max(0, square))) <= rank * rho.Trace().Real)
            return null;
        double floor = 1e-12 * squares[^1];
        var polar = vectors
            .MapIndexed((_, j, z) => z / Math.Sqrt(Math.Max(0, squares[j]) + floor))
            .Times(vectors.ConjugateTranspose().Times(wide));
        polar = dimA <= dimB ? polar : polar.Transpose();
        var v = ComplexMatrix
            .Build.Dense(rho.RowCount, rho.RowCount, (i, j) =>
                polar.At(i / dimB * dimA + j / dimB, i % dimB * dimB + j % dimB)
            )
            .HermitianPart();
        return new(a, b, v / (RealignedNorm(v, dimA, dimB) * (1 + Margin)));
    }

    /// <summary>The same with Z times this number.</summary>
    internal Realignment Times(double scale) =>
        this with
        {
            FilterA = FilterA * Math.Pow(scale, 0.25),
            FilterB = FilterB * Math.Pow(scale, 0.25),
        };
}
