using System.Diagnostics;

namespace Unextendibility.Benchmarks;

/// <summary>Timing and Markdown tables.</summary>
internal static class Harness
{
    public const int Cores = 2;

    public static int Missed { get; private set; }

    public static void Heading(string title, params string[] columns)
    {
        Console.WriteLine($"\n## {title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Target(string figure, bool met)
    {
        Missed += met ? 0 : 1;
        return met ? figure : $"{figure} **missed**";
    }

    /// <summary>A row of a case, its time and memory, and their limits. Only a right answer meets them.</summary>
    public static void Row(
        string title,
        Execution run,
        Func<Execution, bool> right,
        double seconds,
        double? megabytes = null
    ) => Row(title, Cell(run, right, seconds, megabytes), Limits(seconds, megabytes));

    public static string Cell(Execution run, Func<Execution, bool> right, double seconds, double? megabytes = null)
    {
        if (run.IsCapped)
            return Target($"over {Show(run.Seconds)}", false);
        // A shorter run ends before its memory has been read often enough.
        const double LeastSampled = 0.1;
        string figure =
            Show(run.Seconds) + (megabytes is null || run.Seconds < LeastSampled ? "" : $", {run.Megabytes:F0} MB");
        return right(run)
            ? Target(figure, run.Seconds <= seconds && !(run.Megabytes > megabytes))
            : Target($"{figure}, wrong or unfinished: {run}", false);
    }

    public static string Limits(double seconds, double? megabytes) =>
        (double.IsFinite(seconds) ? $"{seconds} s" : "") + (megabytes is null ? "" : $", {megabytes} MB");

    public static string Show(double seconds) => seconds < 0.9995 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s";

    public static double Seconds(Action action)
    {
        var clock = Stopwatch.StartNew();
        action();
        return clock.Elapsed.TotalSeconds;
    }

    public static double GeometricMean<T>(IEnumerable<T> items, Func<T, double> value) =>
        Math.Exp(items.Average(item => Math.Log(value(item))));

    public static double Median(int runs, Func<double> measure) =>
        Enumerable.Range(0, runs).Select(_ => measure()).Order().ElementAt(runs / 2);

    /// <summary>The run of median time, of up to so many. It stops repeating after three seconds.</summary>
    public static Execution Median(int runs, Func<Execution> execute)
    {
        List<Execution> done = [execute()];
        while (done.Count < runs && done.Sum(run => run.Seconds) < 3)
            done.Add(execute());
        return done.OrderBy(run => run.Seconds).ElementAt(done.Count / 2);
    }
}
