using System.Text.Json.Nodes;
using Unextendibility.Measures;
using Unextendibility.Sets;

namespace Unextendibility.Cli.Output;

/// <summary>Brackets on robustnesses of entanglement, as text and as JSON. The evidence that it describes is the first one's.</summary>
/// <param name="All">A result for each measure.</param>
/// <param name="Tolerance">The width that was asked for.</param>
/// <param name="IsProjected">Whether the state is the nearest one to the user's matrix.</param>
/// <param name="Cut">The factors of the two sides, if the state has more than two.</param>
internal sealed record SeparabilityReport(
    IReadOnlyList<SeparabilityResult> All,
    double Tolerance,
    bool IsProjected,
    string? Cut
)
{
    // The verdict turns on a bound near 0, so that bound is printed to its first digits, with at most 15 decimals.
    private const int MostDecimals = 15,
        ProgressDecimals = 9;

    /// <summary>All the measures vanish together, so the most decisive one speaks for them.</summary>
    public SeparabilityVerdict Verdict => All.Max(result => result.Verdict);

    public SolveStatus Status => All.Max(result => result.Status);

    /// <summary>Why there is no verdict, or why the bracket is wider than asked.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            if (Cut is not null && First.Set == SeparableSet.Separable)
                yield return OnlyAbout(Cut);
            if (Verdict == SeparabilityVerdict.Undecided && All.Any(result => result.IsWithinRounding))
                yield return "The file's rounding could explain the lower bound, so the verdict is undecided. Save the state with more decimals.";
            if (Status == SolveStatus.Interrupted)
            {
                yield return All.All(result => result.IsOutOfLevels || result.Status == SolveStatus.Solved)
                    ? "Stopped early. The bounds hold. No further level is within the limits, so more time cannot raise the lower bound."
                    : "Stopped early. The bounds hold, and a longer --time-limit may narrow them.";
            }

            if (Status == SolveStatus.Stalled)
                yield return "Neither the levels within the limits nor further fits closed the bracket. The bounds hold.";
        }
    }

    private SeparabilityResult First => All[0];

    public static string OnlyAbout(string cut) =>
        $"The verdict is only about the cut {cut}. Pass --fully to ask whether the state is fully separable, or --genuine to ask whether it is genuinely entangled.";

    public static string Progress(SeparableSet set, Measure measure, Interval bounds, SeparabilityVerdict verdict) =>
        $"{InWords(set, verdict)}: {measure.Name()} robustness in {Digits.Outward(bounds, ProgressDecimals)}, width {bounds.Width:0.0e0}";

    public string ToText()
    {
        string[] Row(SeparabilityResult result, int index)
        {
            double deciding = result.Lower > 0 ? result.Lower : result.Upper;
            int decimals = Math.Min(MostDecimals, Digits.For(deciding > 0 ? Math.Min(Tolerance, deciding) : Tolerance));
            string verdict = Results.Qualified(
                InWords(result.Set, Verdict) + (Cut is null ? "" : $" across {Cut}"),
                IsProjected
            );
            return
            [
                index == 0 ? verdict : "",
                result.Measure.Name(),
                Digits.Supported(result.Bounds, decimals),
                Digits.Outward(result.Bounds, decimals),
            ];
        }

        string table = Table.Aligned([
            ["verdict", "measure", "value", "proved bounds"],
            .. All.Select(Row),
        ]);
        int count = TermCount();
        string kind = First.Set.IsForPairs && First.Set != SeparableSet.Separable ? "vector" : "product vector",
            terms = $"{count} {kind}{(count == 1 ? "" : "s")}",
            upper = count == 0 ? "The upper bound comes from the distance to I/n."
            : First.IsExactlySeparable ? $"The upper bound is exactly 0, and comes from {terms}."
            : First.Verdict == SeparabilityVerdict.Separable
                ? $"The upper bound comes from {terms}. It is not exactly 0, so the state may lie just outside the set."
            : $"The upper bound comes from {terms}.";
        return $"{First.Parties}\n{table}\n{(Criterion() is { } criterion ? $"The lower bound comes from {criterion}. " : "")}{upper}";
    }

    public JsonObject ToJson(IEnumerable<string> readingNotes, TimeSpan time, bool matrices)
    {
        var json = new JsonObject
        {
            ["dims"] = Results.ToJson(First.Parties.Dims),
            ["set"] = First.Set.Name,
            ["cut"] = Cut,
            ["verdict"] = Verdict.ToString().ToLowerInvariant(),
            ["projected"] = IsProjected,
            ["exact"] = All.Any(result => result.IsExactlySeparable),
        };
        foreach (var result in All)
            json[result.Measure.Name()] = Results.ToJson(result.Bounds);
        json["k"] = First.K;
        json["criterion"] = Criterion();
        json["terms"] = TermCount();
        json["noise"] = Math.Max(0, First.Noise);
        json["residual"] = First.Families.Count == 0 ? null : First.Residual();
        json["status"] = Status.Name();
        json["tolerance"] = Tolerance;
        json["seconds"] = time.TotalSeconds;
        json["notes"] = Results.ToJson(readingNotes.Concat(Notes));
        if (matrices)
        {
            json["witness"] = First.Witness is { } witness ? Results.ToJson(witness) : null;
            json["decomposition"] = First.DecompositionTable() is { } table ? Results.ToJson(table) : null;
        }

        return json;
    }

    private static string InWords(SeparableSet set, SeparabilityVerdict verdict) =>
        verdict switch
        {
            SeparabilityVerdict.Entangled => set.Outside,
            SeparabilityVerdict.Separable => set.Inside,
            _ => "undecided",
        };

    // The rows of the decomposition's table.
    private int TermCount() =>
        First
            .Families.Concat(First.Measure == Measure.Absolute ? First.NoiseFamilies : [])
            .Sum(family => family.Weights.Count)
        + (First.IsExactlySeparable && First.Families.Count > 0 ? First.State.Matrix.RowCount : 0);

    private string? Criterion() =>
        Test() is { } test && First.CornerDims is { } dims
            ? $"{test} on a {string.Join('x', dims)} corner of the state"
            : Test();

    private string? Test() =>
        First.Lower == 0 ? null
        : First.Realignment is not null ? "realignment"
        : First.Set == SeparableSet.Separable ? (First.K == 1 ? "the partial transpose" : $"PPT level {First.K}")
        : First.Set.Outer(First.K, First.CornerDims ?? First.Parties.Dims) is { } outer
            ? outer.Description + (outer.K > 1 ? $" with {outer}" : "")
        : null;
}
