using Unextendibility.Programs;
using Unextendibility.Sets;
using static Unextendibility.LinearAlgebra.Rounding;

namespace Unextendibility.Measures;

/// <summary>A bound, with the feasible witness that attains it, by rows, and its multipliers for any conditions.</summary>
internal sealed record LowerBound(double Value, Complex[] Witness, IReadOnlyList<CutPiece> Multipliers);

/// <summary>A bound, with the noise that attains it, by rows, and the extension.</summary>
internal sealed record UpperBound(double Value, Complex[] Noise, IReadOnlyList<Piece> Pieces);

/// <summary>
/// Turns any witness and any factors into bounds that hold, rounding included. Nothing here trusts the solver.
/// docs/bounds.md derives both inequalities and the allowances.
/// </summary>
internal static class Bounds
{
    /// <summary>The bound from a witness that is expected to be feasible, whether or not it is.</summary>
    /// <remarks>The search for each of the two levels starts beyond the feasible one by any excess that is given.</remarks>
    public static LowerBound Lower(
        Problem problem,
        Complex[] w,
        LevelSearch search,
        IReadOnlyList<Multiplier> onSet,
        IReadOnlyList<Multiplier> onNoise,
        double[]? excess = null
    )
    {
        double u = problem.Cone.Level(w, 1, search with { Guess = problem.Noise.Top + (excess?[0] ?? 0) }, onSet),
            l =
                -problem.NoiseCone.Level(
                    w,
                    -1,
                    search with
                    {
                        Guess = (excess?[1] ?? 0) - problem.Noise.Bottom,
                    },
                    onNoise
                );
        var bound = Lower(problem, w, u, l);
        if (bound.Value == 0 || onSet.Count == 0)
            return bound;
        double scale = Math.Sqrt((problem.Noise.Top - problem.Noise.Bottom) / (u - l));
        CutPiece Copy(Multiplier z, int sign) =>
            new(sign, z.Condition.Number, z.Condition.Rows, z.F.ToMatrix() * scale);
        return bound with { Multipliers = [.. onSet.Select(z => Copy(z, 1)), .. onNoise.Select(z => Copy(z, -1))] };
    }

    /// <summary>The bound from a witness vv† with a proved level u on the set.</summary>
    public static LowerBound Lower(Problem problem, Complex[] w, double u)
    {
        // A positive W of rank 1 has the mean eigenvalue ‖W‖/n on white noise, and at least 0 on any other.
        double guess = problem.Noise.HoldsTheSet ? 0 : Norm(w) / problem.Basis.Size;
        return Lower(problem, w, u, -problem.NoiseCone.Level(w, -1, new(-guess, Step: 1e-13 * Norm(w))));
    }

    /// <summary>R ≥ (tr Wρ − u)/(u − l), where W is proved to be at most u on the set and at least l on the noise.</summary>
    public static LowerBound Lower(Problem problem, Complex[] w, double u, double l)
    {
        double value = 0;
        int products = 0;
        for (int slot = 0; slot < w.Length; slot++)
        {
            value += w[slot].Real * problem.Rho[slot].Real + w[slot].Imaginary * problem.Rho[slot].Imaginary;
            products += w[slot] == Complex.Zero ? 0 : 1;
        }

        double rounding = Norm(w) * (Epsilon * (products + 4) * Norm(problem.Rho) + problem.Drift);
        double excess = value - rounding - u;
        return excess > 0 && u > l
            ? new(excess / (u - l) * (1 - 4 * Epsilon), problem.Normalise(w, u, l), [])
            : new(0, problem.Normalise(new Complex[w.Length], 0, -1), []);
    }

    /// <summary>
    /// R ≤ tr N + c·‖ρ + N − P‖_F, for P in the set's cone and N in the noise's. The last term is the noise that repairs
    /// the miss.
    /// </summary>
    public static UpperBound Upper(
        Problem problem,
        IReadOnlyList<BlockFactor> onSet,
        IReadOnlyList<BlockFactor> onNoise,
        bool keepsExtension = true
    )
    {
        Member extension = problem.Cone.Member(onSet),
            noise = problem.NoiseCone.Member(onNoise);
        int n = problem.Basis.Size;
        var difference = new Complex[n * n];
        double trace = 0;
        for (int slot = 0; slot < difference.Length; slot++)
        {
            difference[slot] = problem.Rho[slot] + noise.Slots[slot] - extension.Slots[slot];
            trace += slot % (n + 1) == 0 ? Math.Abs(noise.Slots[slot].Real) : 0;
        }

        double rounding = 2 * Epsilon * (Norm(problem.Rho) + Norm(noise.Slots));
        double miss = Norm(difference) + rounding + extension.Error + noise.Error + problem.Drift;
        double value = (trace + Math.Sqrt(n) * noise.Error + problem.RepairCost * miss) * (1 + Epsilon * (n + 8));
        if (!keepsExtension)
            return new(value, noise.Slots, []);

        var pieces = new List<Piece>();
        void Add(int sign, IReadOnlyList<BlockFactor> factors, double repair)
        {
            foreach (var (block, f) in factors)
                pieces.Add(new(block.Diagrams, sign, block.Rows, f.ToMatrix()));
            foreach (var block in repair > 0 ? problem.Cone.Blocks : [])
            foreach (int row in block.Rows)
                pieces.Add(new(block.Diagrams, sign, [row], ComplexMatrix.Build.Dense(1, 1, Math.Sqrt(repair))));
        }

        Add(1, onSet, extension.Repair);
        if (problem.NoiseCone == problem.Cone)
            Add(-1, onNoise, noise.Repair);
        return new(value, noise.Slots, pieces);
    }

    /// <summary>η = log₂(2R + 1), rounded outward.</summary>
    public static Interval Eta(Interval absolute) =>
        new(
            Math.Max(0, Math.Log2(2 * absolute.Lower + 1) * (1 - 4 * Epsilon) - 2 * Epsilon),
            Math.Log2(2 * absolute.Upper + 1) * (1 + 4 * Epsilon) + 2 * Epsilon
        );
}
