using static Unextendibility.Benchmarks.Execution;
using static Unextendibility.Benchmarks.Harness;

namespace Unextendibility.Benchmarks;

/// <summary>How long each command goes on after its time limit, or after Ctrl-C, at sizes that take much longer.</summary>
internal static class Stopping
{
    private const double Limit = 0.7,
        MostDelay = 1,
        Cap = 10;

    public static void Run()
    {
        const string Law = "global(rho,k) <= absolute(rho,k)";
        Heading("Stopping", "Command", "After the time limit", "After Ctrl-C", "Target");
        void Measure(int d, int k, params string[] flags)
        {
            // An early answer is useful: positive, and under the bound that every state obeys. PPT levels have another.
            double free = flags.Length > 0 ? double.MaxValue : k * d / (k + d - 1.0) - 1;
            Time(["measure", $"random:dA={d},dB={d}", "-k", $"{k}", .. flags], run =>
                Execution.Bounds(run.First["absolute"]) is { Lower: > 0 } bounds && bounds.Upper <= free + 1e-9
            );
        }

        Measure(2, 100_000);
        Measure(3, 37);
        Measure(4, 13);
        Measure(8, 3);
        Measure(3, 5, "--ppt");
        Time(["measure", "random:dA=4,dB=2", "--dims", "2x2x2", "--copies", "20,20,20"]);
        Time(["measure", "random:dA=4,dB=4", "-k", "6", "--measure", "relative-entropy"]);
        Time(["measure", "random:dA=3,dB=3", "-k", "13", "--certificate", "proof.json"]);
        Time(["separable", "horodecki3x3:a=0.3", "--tolerance", "1e-10"]);
        Time(["range", Samples.Reference(3), "-k", "5", "--ppt"]);
        Time(["sweep", "horodecki3x3", "-k", "20..30", "--out", "sweep"]);
        Time(["fuzz", Law, "--dims", "4x4", "-k", "6"]);
        Time(["search", "absolute(rho,k) - global(rho,k)", "--dims", "4x4", "-k", "4"]);
        Time(["search", "absolute(rho,k) - global(rho,k)", "--dims", "3x3", "-k", "6"]);
        Time(["verify"], hasLimit: false);
    }

    private static void Time(string[] command, Func<Execution, bool>? useful = null, bool hasLimit = true)
    {
        string[] arguments = useful is null ? command : [.. command, "--json"];
        string Delay(Execution run) =>
            !run.IsCapped && run.Seconds < Limit && run.Code == 0
                ? "done before"
                : Cell(
                    run with
                    {
                        Seconds = Math.Max(0, run.Seconds - Limit),
                    },
                    done => done.Code is 0 or 3 && (useful is null || (done.Output != "" && useful(done))),
                    MostDelay
                );

        // A background job inherits an ignored SIGINT, which env undoes.
        string[] interrupt =
        [
            "--foreground",
            "--preserve-status",
            "-s",
            "INT",
            $"{Limit}",
            "env",
            "--default-signal=INT",
        ];
        Row(
            $"`{string.Join(' ', command.Select(word => Path.IsPathRooted(word) ? Path.GetFileName(word) : word))}`",
            hasLimit ? Delay(Unext(Cap, [.. arguments, "--time-limit", $"{Limit}"])) : "",
            Delay(Of(Cap, "timeout", [.. interrupt, Execution.Program, .. arguments])),
            $"{MostDelay} s"
        );
    }
}
