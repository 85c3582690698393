using static Unextendibility.Benchmarks.Execution;
using static Unextendibility.Benchmarks.Harness;

namespace Unextendibility.Benchmarks;

/// <summary>This build beside another, on commands that every release has. The two take turns, and each keeps its best.</summary>
internal static class Comparison
{
    // A row may be this much slower. Noise alone can exceed that, so repeat a row that misses.
    private const double Noise = 1.1;

    // A busy host slows runs for seconds on end, so the best of only a few says little.
    private const int MostTurns = 30,
        MostSeconds = 10;

    public static void Run(string other)
    {
        Heading("Beside another build", "Case", "This build", "The other", "Speed-up");
        foreach (var (d, k) in Rivals.Cases.Concat([(3, 8), (4, 4), (2, 3000), (3, 14), (4, 5)]))
            Time($"{d}×{d}, k = {k}", other, Samples.Measuring([Samples.Reference(d)], k));
        // Hundreds of solves in one process, so that a build that compiles as it runs is warm for most of them.
        Time("2×2, every k to 150", other, "measure", Samples.Reference(2), "-k", "2..150");
        Time(
            "A turned 4×4 Werner state, k = 4",
            other,
            Samples.Measuring(Samples.Save(Samples.Turned(States.Werner(4, -0.9))), 4)
        );
        foreach (string measure in (string[])["absolute", "white"])
            Time(
                $"3×3, PPT level 3, {measure}",
                other,
                Samples.Measuring([Samples.Reference(3)], 3, measure, "--ppt", "--tolerance", "1e-6")
            );
        foreach (string state in (string[])["tiles", "horodecki3x3:a=0.3", "horodecki2x4:b=0.3", "werner:d=4,s=0.1"])
            Time($"`separable {state}`", other, "separable", state);
        Time("`separable tiles`, with a certificate", other, "separable", "tiles", "--certificate", "proof.json");
        Time("A stack of 5,000 two-qubit states", other, ["measure", .. Throughput.Draw(2, 5000), "-k", "2", "--csv"]);
        Time("`werner:d=12,s=-0.9`, k = 3", other, Samples.Measuring(["werner:d=12,s=-0.9"], 3));
        Time("A turned 12×12 pure state, k = 2", other, Samples.Measuring(Samples.Save(Samples.Pure(12, 2).State), 2));
        Time(
            "Copies (6, 6, 6) of three qubits",
            other,
            "measure",
            Samples.Data("sets/rank2-2x2x2.npy"),
            "--dims",
            "2x2x2",
            "--copies",
            "6,6,6"
        );
        Time(
            "Relative entropy, 2×2, k = 100",
            other,
            Samples.Measuring([Samples.Reference(2)], 100, "relative-entropy")
        );
        Time("`fuzz`, 1000 cases", other, "fuzz", "global(rho,k) <= absolute(rho,k)");
        Time("`search` on 2×3", other, "search", "absolute(rho,k) - global(rho,k)", "--dims", "2x3");
        Time(
            "3×3, k = 6, with a certificate",
            other,
            "measure",
            Samples.Reference(3),
            "-k",
            "6",
            "--certificate",
            "proof.json"
        );
        // The other build wrote it last, so both can read it.
        Time("`check` on that certificate", other, "check", "proof.json");
    }

    private static void Time(string title, string other, params string[] command)
    {
        var turns = new List<(Execution Ours, Execution Theirs)>();
        while (turns.Count < MostTurns && turns.Sum(turn => turn.Ours.Seconds + turn.Theirs.Seconds) < MostSeconds)
            turns.Add((Unext(120, command), Of(120, other, command)));
        var ours = turns.Select(turn => turn.Ours).MinBy(run => run.Seconds)!;
        var theirs = turns.Select(turn => turn.Theirs).MinBy(run => run.Seconds)!;
        Row(
            title,
            Cell(ours, run => run.Code == 0, double.PositiveInfinity),
            Cell(theirs, run => run.Code == 0, double.PositiveInfinity),
            Target($"{theirs.Seconds / ours.Seconds:F2}×", ours.Seconds <= Noise * theirs.Seconds)
        );
    }
}
