using Unextendibility.LinearAlgebra;
using Unextendibility.Quantum;
using static Unextendibility.LinearAlgebra.Rounding;

namespace Unextendibility.Measures;

/// <summary>
/// What a robustness R′ of a smaller state ρ′ proves about the robustness R of ρ, rounding included. Take an isometry
/// V = V_A ⊗ V_B such that X ↦ V†XV and X ↦ VXV† both keep the set. If V†ρV = p·ρ′, then R ≥ g·p·R′. If also ρ = p·Vρ′V†,
/// the two are equal. The gain g is n/m for white noise, of which only m rows in n reach ρ′, and 1 for the other noises.
/// </summary>
/// <param name="Scale">g·p.</param>
/// <param name="Below">n times the miss in the first equation. A miss of Δ moves a robustness by at most n·‖Δ‖_F.</param>
/// <param name="Above">The same for the second.</param>
internal sealed record CornerBound(double Scale, double Below, double Above)
{
    /// <summary>It trusts neither the weight, nor the smaller state, nor that the V_p are isometries.</summary>
    public static CornerBound Of(
        BipartiteState whole,
        BipartiteState corner,
        ComplexMatrix[] isometries,
        double weight,
        double gain
    )
    {
        int n = whole.Dimension;
        ComplexMatrix v = isometries[0].KroneckerProduct(isometries[1]),
            adjoint = v.ConjugateTranspose(),
            part = corner.Rho * weight;
        // A V_p with ‖V_p†V_p − I‖ = e is within e of an isometry.
        double growth = isometries.Aggregate(1.0, (product, each) =>
            product * (1 + Distance(each.ConjugateTransposeThisAndMultiply(each), Matrices.Identity(each.ColumnCount)))
        );
        // Each of two products sums 2n real terms for an entry. The defects and the two traces of 1 take about 4n more.
        double rounding = Epsilon * (8 * n + 32) * Math.Pow(Norm(v.ToRowMajorArray()), 2),
            error = (growth * growth - 1 + rounding) * Math.Max(1, weight);
        return new(
            gain * weight,
            n * (Distance(adjoint.Times(whole.Rho).Times(v), part) + error),
            n * (Distance(v.Times(part).Times(adjoint), whole.Rho) + error)
        );
    }

    /// <summary>Bounds on R, from bounds on R′.</summary>
    public Interval Lift(Interval inner) =>
        new(
            Math.Max(0, Scale * inner.Lower * (1 - 4 * Epsilon) - Below),
            (Scale * inner.Upper + Above) * (1 + 4 * Epsilon)
        );

    private static double Distance(ComplexMatrix a, ComplexMatrix b) => Norm((a - b).ToRowMajorArray());
}
