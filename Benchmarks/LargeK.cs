using static Unextendibility.Benchmarks.Execution;
using static Unextendibility.Benchmarks.Harness;

namespace Unextendibility.Benchmarks;

/// <summary>Large k, to width 1e-7.</summary>
internal static class LargeK
{
    private const double Tolerance = 1e-7,
        Cap = 120;

    public static void Run()
    {
        Heading("Large k", "Case", "rank 2", "full rank", "isotropic", "Werner", "pure", "Target");
        foreach (var (d, k, seconds, megabytes) in new[] { (2, 10_000, 15, 500), (3, 20, 60, 2000), (4, 6, 60, 2000) })
        {
            (BipartiteState State, double? Formula)[] kinds =
            [
                (Samples.Read(Samples.Reference(d), d, d), null),
                (States.Random(d, d, d * d, 1), null),
                (Samples.Turned(States.Isotropic(d, 0.8)), ClosedForms.Isotropic(d, 0.8, k)),
                (Samples.Turned(States.Werner(d, -0.7)), ClosedForms.Werner(d, -0.7, k)),
                Samples.Pure(d, k),
            ];
            var cells = kinds.Select(kind =>
                Cell(Solve(kind.State, k), run => run.Solves(kind.Formula), seconds, megabytes)
            );
            Row([$"{d}×{d}, k = {k}", .. cells, Limits(seconds, megabytes)]);
        }

        Heading(
            "Proposition 7, on the turned pure state with weights 0.2 and 0.8",
            "k",
            "log₂((2^η + 1)/2)",
            "Short of E_N by",
            "At most"
        );
        var pure = Samples.Pure(2, 1).State;
        foreach (int k in new[] { 10, 100, 1000, 10_000 })
        {
            double value = Math.Log2(Execution.Bounds(Solve(pure, k).First["absolute"]).Middle + 1),
                gap = pure.LogNegativity - value,
                most = Math.Log2(1 + 1.0 / k);
            Row($"{k}", $"{value:F6}", Target($"{gap:0.000e0}", gap > 0 && gap <= most + Tolerance), $"{most:0.000e0}");
        }
    }

    /// <summary>Each state beside itself with just enough white noise to be extendible.</summary>
    public static void Boundary()
    {
        Heading(
            "States at the boundary of the set",
            "Case",
            "Outside",
            "At the boundary",
            "Ratio",
            "Worst ratio",
            "Target"
        );
        foreach (var (d, k) in new[] { (2, 1000), (3, 14) })
        {
            Boundary("rank 2", k, Samples.Read(Samples.Reference(d), d, d));
            Boundary("turned isotropic", k, Samples.Turned(States.Isotropic(d, 0.8)));
            Boundary(
                "six more of ranks 2 and 3",
                k,
                [.. Enumerable.Range(100, 6).Select(seed => States.Random(d, d, 2 + seed % 2, seed))]
            );
        }
    }

    // The times of several states are geometric means.
    private static void Boundary(string name, int k, params BipartiteState[] states)
    {
        const double MostRatio = 2;
        var runs = Array.ConvertAll(states, state =>
        {
            var white = Unext(Cap, Samples.Measuring(Samples.Save(state), k, "white")).First["white"];
            double kept = 1 / (1 + Execution.Bounds(white).Middle);
            var edge = BipartiteState.Mix(kept, state, States.MaximallyMixed(state.DimA, state.DimB));
            return (Outside: Solve(state, k, runs: 3), Edge: Solve(edge, k, runs: 3));
        });
        bool right = runs.All(run =>
            run.Outside.Solves() && run.Edge.Solves() && Execution.Bounds(run.Edge.First["absolute"]).Lower < Tolerance
        );
        double outside = GeometricMean(runs, run => run.Outside.Seconds),
            boundary = GeometricMean(runs, run => run.Edge.Seconds);
        Row(
            $"{states[0].DimA}×{states[0].DimB}, k = {k}, {name}",
            Show(outside),
            Show(boundary),
            Target(
                right ? $"{boundary / outside:F1}" : "wrong or unfinished",
                right && boundary <= MostRatio * outside
            ),
            states.Length > 1 ? $"{runs.Max(run => run.Edge.Seconds / run.Outside.Seconds):F1}" : "",
            $"{MostRatio}"
        );
    }

    private static Execution Solve(BipartiteState state, int k, int runs = 1)
    {
        string[] command = Samples.Measuring(Samples.Save(state), k, "absolute", "--tolerance", $"{Tolerance}");
        return Median(runs, () => Unext(Cap, command));
    }
}
