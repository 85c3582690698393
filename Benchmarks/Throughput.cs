using static Unextendibility.Benchmarks.Execution;
using static Unextendibility.Benchmarks.Harness;

namespace Unextendibility.Benchmarks;

/// <summary>Many small solves at k = 2, of complex states of every rank.</summary>
internal static class Throughput
{
    private const int Calls = 3000;

    /// <summary>One command on a stack, with its reading and printing.</summary>
    public static void Stack()
    {
        Heading("A stack of small states", "Case", "Solves a second", "Target");
        foreach (var (d, count, target) in new[] { (2, 20_000, 20_000), (3, 1500, 1500) })
        {
            string[] command = ["measure", .. Draw(d, count), "-k", "2", "--measure", "absolute", "--csv"];
            var run = Median(3, () => Unext(60, command));
            bool solved = run.Code == 0 && run.Output.Split('\n').Count(row => row.Contains(",solved,")) == count;
            double rate = count / run.Seconds;
            Row(
                $"{d}×{d}, k = 2",
                Target(solved ? $"{rate:F0}" : $"unfinished: {run}", solved && rate >= target),
                $"{target}"
            );
        }
    }

    public static void Python()
    {
        Heading("A Python loop over two-qubit states, k = 2", "Measures", "Calls a second");
        string[] pythons = ["python3", "/usr/bin/python3"];
        string python = pythons.First(candidate => Of(60, candidate, "-c", "import numpy").Code == 0),
            states = Draw(2, Calls)[0];
        string[] start =
        [
            $"PYTHONPATH={Path.GetFullPath("python")}",
            $"UNEXT={Execution.Program}",
            python,
            Path.GetFullPath("Benchmarks/calls.py"),
        ];
        foreach (string measures in new[] { "absolute,global", "absolute" })
        {
            var run = Of(120, "env", [.. start, states, measures]);
            Row(measures, Target(run.Code == 0 ? $"{double.Parse(run.Output, null):F0}" : $"{run}", run.Code == 0));
        }
    }

    public static string[] Draw(int d, int count) =>
        Samples.Save([.. Enumerable.Range(0, count).Select(seed => States.Random(d, d, 1 + seed % (d * d), seed))]);
}
