using MathNet.Numerics.LinearAlgebra;
using Unextendibility.LinearAlgebra;
using static Unextendibility.Benchmarks.Execution;
using static Unextendibility.Benchmarks.Harness;

namespace Unextendibility.Benchmarks;

/// <summary>States that are too large for a Schur complement, and the separable sets of several parties.</summary>
internal static class LargeStates
{
    private const double MostMegabytes = 2000;

    public static void Run()
    {
        Heading("Large states", "Case", "Time", "Target", "Bounds");
        foreach (int d in (int[])[6, 10, 16])
            Time(
                $"The verdict on hidden Tiles, {d}×{d}",
                ["separable", .. Samples.Save(Hidden(d)), "--verdict-only"],
                2
            );
        string[] six = Samples.Save(Hidden(6));
        Time(
            "Hidden Tiles, 6×6, PPT level 2 to 0.05",
            Samples.Measuring(six, 2, "white", "--ppt", "--tolerance", "0.05"),
            10
        );
        Time("Hidden Tiles, 6×6, the bracket to 0.05", ["separable", .. six, "--tolerance", "0.05"], 10);
        Time(
            "Hidden Tiles, 10×10, the bracket to 0.5",
            ["separable", .. Samples.Save(Hidden(10)), "--tolerance", "0.5"],
            60
        );
        Time("Tiles filtered into 4×4, the bracket to 1e-5", ["separable", .. Samples.Save(Filtered(4))], 60);
        Time(
            "A random 6×6 state, PPT level 2, absolute to 0.05",
            Samples.Measuring(["random:dA=6,dB=6,rank=12"], 2, "absolute", "--ppt", "--tolerance", "0.05"),
            10
        );
        Time(
            "A random 6×6 state, the bracket to 0.01",
            ["separable", "random:dA=6,dB=6,rank=12", "--tolerance", "0.01"],
            60
        );
        Time(
            "Tiles at PPT level 10, to 1e-5",
            Samples.Measuring(["tiles"], 10, "white", "--ppt", "--tolerance", "1e-5"),
            2
        );
        Time(
            "A random 8×8 state, k = 2, absolute to 0.02",
            Samples.Measuring(["random:dA=8,dB=8,rank=3"], 2, "absolute", "--tolerance", "0.02"),
            5
        );
        foreach (
            string[] command in (string[][])
                [
                    ["w", "--fully"],
                    ["cluster", "--genuine"],
                    ["ghz:parties=4", "--fully"],
                    ["bell:d=4", "--schmidt-rank", "3"],
                ]
        )
            Time($"`separable {string.Join(' ', command)}`", ["separable", .. command], 60);
        foreach (string state in (string[])["ghz:parties=5", "w:parties=5"])
            Time(
                $"The verdict of `separable {state} --genuine`",
                ["separable", state, "--genuine", "--verdict-only"],
                60
            );

        // The search cannot close this bracket, so the time limit ends it.
        Unext(60, ["separable", .. Samples.Save(Hidden(10)), "--time-limit", "15", "--certificate", "limited.json"]);
        Row(
            "`check` on hidden Tiles, 10×10, with both bounds from `--time-limit 15`",
            Cell(Unext(120, "check", "limited.json"), run => run.Output.Contains("is entangled"), 60),
            "60 s",
            ""
        );
    }

    // Tiles on three random directions of each side, mixed with 1% of a random product state. It is PPT, and has full
    // rank and no symmetry.
    private static BipartiteState Hidden(int d)
    {
        var random = new SplitMix(1);
        Matrix<System.Numerics.Complex> Side() => Matrices.HaarIsometry(d, 3, random, real: false);
        var tiles = new BipartiteState(
            States.Tiles().Matrix.Conjugated(Side().KroneckerProduct(Side())).HermitianPart(),
            d,
            d
        );
        return BipartiteState.Mix(0.01, States.Random(d, 1, d, 1).Tensor(States.Random(1, d, d, 2)), tiles);
    }

    private static BipartiteState Filtered(int d)
    {
        var random = new SplitMix(1);
        Matrix<System.Numerics.Complex> Side() => Matrices.Ginibre(d, 3, random, real: false);
        return BipartiteState.FromFactor(Side().KroneckerProduct(Side()) * States.Tiles().Matrix, d, d);
    }

    private static void Time(string title, string[] command, double seconds)
    {
        var run = Unext(2 * seconds, command.Contains("--json") ? command : [.. command, "--json"]);
        var answer = run.Code is 0 or 3 ? run.Json["results"]?[0] ?? run.Json : null;
        var bounds = answer is null ? default : Execution.Bounds(answer["white"] ?? answer["absolute"]);
        Row(
            title,
            Cell(run, done => done.Code == 0 && bounds.Lower > 0, seconds, MostMegabytes),
            Limits(seconds, MostMegabytes),
            $"[{bounds.Lower:G6}, {bounds.Upper:G6}]"
        );
    }
}
