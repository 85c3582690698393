using System.Text.Json.Nodes;
using Unextendibility.Data;
using Unextendibility.Measures;
using Unextendibility.Sets;

namespace Unextendibility.Cli.Output;

/// <summary>What counts or values show against each set, as text, JSON and CSV.</summary>
internal sealed record DataReport(
    IReadOnlyList<(DataResult Result, TimeSpan Time)> Rows,
    IReadOnlyList<Quantity> Columns,
    double Tolerance
)
{
    // Shot noise leaves no more digits than these, unless a bound is tiny.
    private const int CountDecimals = 4;

    public IEnumerable<string> Warnings
    {
        get
        {
            if (Cut is not null && First.Against == SeparableSet.Separable)
                yield return SeparabilityReport.OnlyAbout(Cut);
            if (Rows.Any(row => !row.Result.Fits))
                yield return DataView.Misfit;
            if (Rows.Any(row => row.Result.IsWithinRounding))
                yield return "The rounding of the values could explain the lower bound, so the verdict is undecided. Give more decimals, or --margin 0 if they are exact.";
        }
    }

    private DataResult First => Rows[0].Result;

    private Observations Data => First.Data;

    // Whether the set is one of separable, and not of measure.
    private bool IsEntanglement => First.Against is not null;

    private string? Cut => IsEntanglement ? Data.CutName : null;

    private string Inside => First.Against?.Inside ?? "extendible";

    private string Outside => First.Against?.Outside ?? "unextendible";

    private string SetColumn => First.Bounds[0].Set.CopiesOnlyB ? "k" : "copies";

    public string ToText()
    {
        string[] header =
            Data is Counts
                ?
                [
                    "verdict",
                    "measure",
                    $"at least, with {(decimal)First.Confidence!.Value * 100:0.##########}% confidence",
                    "estimate",
                ]
                : ["verdict", "measure", "least value", "proved bounds"];
        string[][] table =
        [
            [SetColumn, .. header],
            .. Rows.SelectMany(
                row => Columns.Index(),
                (row, column) => Cells(row.Result, column.Item, column.Index == 0)
            ),
        ];
        return string.Join(
            '\n',
            [
                DataView.Title(Data) + (IsEntanglement ? "" : Results.Kind(First.Bounds[0].Set)),
                Table.Aligned([.. table.Select(row => IsEntanglement ? row[1..] : row)]),
                .. Rows.Select(row => Advice(row.Result)).OfType<string>(),
                Data is Counts
                    ? "The estimate is the value at the likeliest state, and is no bound."
                        + (Rows.Count > 1 ? " The confidence is for each k on its own." : "")
                    : "The bounds are on the least robustness of any state that fits the values.",
                DataView.Assumptions(Data),
            ]
        );
    }

    public string ToCsv() =>
        Table.Csv([
            [
                SetColumn,
                .. Columns.SelectMany(each => (string[])[$"{each}_lower", $"{each}_upper"]),
                "verdict",
                "status",
                "seconds",
                "confidence",
                "estimate",
            ],
            .. Rows.Select(row =>
                (string[])
                    [
                        Results.Label(row.Result.Bounds[0].Set),
                        .. Columns
                            .Select(each => Bounds(row.Result, each))
                            .SelectMany(bounds =>
                                (string[])
                                    [
                                        Invariant($"{bounds.Lower}"),
                                        double.IsFinite(bounds.Upper) ? Invariant($"{bounds.Upper}") : "",
                                    ]
                            ),
                        Name(row.Result),
                        row.Result.Status.Name(),
                        Invariant($"{row.Time.TotalSeconds:G3}"),
                        Invariant($"{row.Result.Confidence}"),
                        Invariant($"{row.Result.Estimate}"),
                    ]
            ),
        ]);

    public JsonObject ToJson(bool matrices)
    {
        var json = IsEntanglement ? ToJson(Rows[0], matrices) : [];
        json.Insert(0, "dims", Results.ToJson(Data.Dims));
        json["data"] = Data is Counts ? "counts" : "values";
        json["shots"] = (Data as Counts)?.Shots;
        json["assumptions"] = DataView.Assumptions(Data);
        json["tolerance"] = Tolerance;
        json["notes"] = Results.ToJson(Data.Notes.Concat(Warnings));
        if (First.Against is { } set)
        {
            json.Insert(1, "set", set.Name);
            json.Insert(2, "cut", Cut);
            return json;
        }

        (json["bosonic"], json["ppt"]) = (First.Bounds[0].Set.IsBosonic, First.Bounds[0].Set.IsPpt);
        json["results"] = new JsonArray([.. Rows.Select(row => ToJson(row, matrices))]);
        return json;
    }

    private static Interval Bounds(DataResult result, Quantity quantity) =>
        result[quantity == Quantity.Eta ? Measure.Eta : quantity.Program!.Value];

    private static string Choose(DataResult result, string inside, string outside) =>
        result.Verdict switch
        {
            Verdict.Unextendible => outside,
            Verdict.Extendible => inside,
            _ => "undecided",
        };

    // Programs get the same three words for every separable set.
    private string Name(DataResult result) =>
        IsEntanglement ? Choose(result, "separable", "entangled") : result.Verdict.Name();

    private JsonObject ToJson((DataResult Result, TimeSpan Time) row, bool matrices)
    {
        var (result, set) = (row.Result, row.Result.Bounds[0].Set);
        var json = new JsonObject
        {
            ["k"] = set.K,
            ["verdict"] = Name(result),
            ["projected"] = false,
        };
        if (!set.CopiesOnlyB)
            json["copies"] = Results.ToJson(set.Copies);
        foreach (var quantity in Columns)
            json[quantity.Name] = Results.ToJson(Bounds(result, quantity));
        json["confidence"] = result.Confidence;
        json["estimate"] = result.Estimate;
        json["more_shots"] = result.MoreShots;
        json["fits"] = result.Fits;
        json["compatible"] = Data is Counts ? null : result.IsCompatible;
        json["status"] = result.Status.Name();
        json["seconds"] = row.Time.TotalSeconds;
        if (matrices)
        {
            json["witness"] = result.Bounds[0].Witness is { } witness ? Results.ToJson(witness) : null;
            json["state"] = result.State is { } state ? Results.ToJson(state.Matrix) : null;
        }

        return json;
    }

    private string[] Cells(DataResult result, Quantity quantity, bool isFirst)
    {
        var bounds = Bounds(result, quantity);
        int decimals = Math.Max(
            Data is Counts ? CountDecimals : Digits.For(Tolerance),
            bounds.Lower > 0 ? Math.Min(15, Digits.For(bounds.Lower)) : 0
        );
        bool isEstimated = quantity == Quantity.Of(result.Bounds[0].Measure) && result.Estimate is not null;
        return
        [
            isFirst ? Results.Label(result.Bounds[0].Set).Replace('x', ',') : "",
            !isFirst
                ? ""
                : Choose(result, Inside, Outside)
                    + (Cut is null ? "" : $" across {Cut}")
                    + (result.Fits ? "" : " (but no state fits)"),
            quantity.Name,
            Data is Counts ? Digits.Down(bounds.Lower, decimals) : Digits.Supported(bounds, decimals),
            Data is not Counts ? Digits.Outward(bounds, decimals)
            : isEstimated ? Invariant($"about {result.Estimate:F3}")
            : "",
        ];
    }

    private string? Advice(DataResult result)
    {
        string at = Rows.Count > 1 ? $"At {result.Bounds[0].Set}: " : "",
            one = $"A state that is {Inside}";
        return result switch
        {
            { Verdict: not Verdict.Undecided } or { Fits: false } => null,
            { MoreShots: { } more } => Invariant(
                $"{at}About {more:N0} more shots would decide it, if the estimate is right."
            ),
            { Estimate: not null } =>
                $"{at}{one} is about as likely as any, so more shots in these settings may never decide it.",
            { IsCompatible: true } => $"{at}{one} fits the values, so they cannot show that the true one is {Outside}.",
            _ => null,
        };
    }
}
