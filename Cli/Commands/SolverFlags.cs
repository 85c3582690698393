using Unextendibility.Measures;

namespace Unextendibility.Cli.Commands;

/// <summary>The options of every command that solves.</summary>
internal sealed class SolverFlags(SolverOptions? defaults = null)
{
    private readonly Option<double?> tolerance = Values.Real(
        "--tolerance",
        "WIDTH",
        $"The width of the bounds to reach. Default {(defaults ?? new()).Tolerance:0e0}."
    );
    private readonly Option<double?> timeLimit = Values.Real(
        "--time-limit",
        "SECONDS",
        $"Stop after this long, and report what was reached.{(defaults?.TimeLimit is { } limit ? $" Default {limit.TotalSeconds}." : "")}"
    );
    private readonly Option<int?> threads = Flags.Threads();

    public Symbol[] Symbols => [tolerance, timeLimit, threads];

    /// <summary>The time limit starts now, and covers the whole command. Solving may take this share of it.</summary>
    public SolverOptions Read(ParseResult parsed, Terminal terminal, double share = 1)
    {
        double? seconds = parsed.GetValue(timeLimit);
        BadInputException.ThrowIf(
            seconds is < 0 or > 4e6,
            $"--time-limit must lie between 0 and 4000000 seconds, but it is {seconds}."
        );
        TimeSpan? limit = seconds is null ? null : TimeSpan.FromSeconds(seconds.Value);
        terminal.Deadline = new(limit, terminal.Interrupt);
        var usual = defaults ?? new();
        var options = usual with
        {
            Tolerance = parsed.GetValue(tolerance) ?? usual.Tolerance,
            Threads = parsed.GetValue(threads) ?? usual.Threads,
            TimeLimit =
                limit is null ? usual.TimeLimit
                : share < 1 ? share * limit
                : null,
            Cancellation = terminal.Deadline.Token,
        };
        options.Validate();
        return options;
    }
}
