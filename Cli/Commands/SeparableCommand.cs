using System.Diagnostics;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Unextendibility.Files;
using Unextendibility.Measures;
using Unextendibility.Proofs;
using Unextendibility.Quantum;
using Unextendibility.Sets;

namespace Unextendibility.Cli.Commands;

internal sealed class SeparableCommand : Subcommand
{
    // No level above this is within the solver's limits.
    private const int MostCertifiedLevels = 32;

    // The search on a large state goes on until its time is up, so it must leave some for the certificate.
    private const double ShareBeforeCertificate = 2.0 / 3;

    private readonly StateFlags input = new();
    private readonly DataFlags data;
    private readonly SolverFlags solver = new(Separability.Defaults);
    private readonly SeparableFlags sets = new();
    private readonly Option<string?> measures = Flags.Measure("Any of white, absolute and global. Default white.");
    private readonly Option<bool> verdictOnly = new("--verdict-only")
    {
        Description = "Stop as soon as there is a verdict, however wide the bounds are.",
    };
    private readonly Option<bool> matrices = Flags.Matrices();
    private readonly Option<string?> witness = Flags.Witness("the entanglement");
    private readonly Option<string?> decomposition = Values.Text(
        "--decomposition",
        "FILE",
        "Save the product vectors as .npy or .mat. Each row is a weight and a vector of each party. With --genuine or --schmidt-rank it is a weight and the whole vector."
    );
    private readonly Option<string?> certificate = Flags.Certificate();

    public SeparableCommand(Terminal terminal)
        : base(
            terminal,
            "separable",
            "Decide whether a state is entangled, by bracketing the white noise that makes it separable.",
            "unext separable tiles --witness witness.npy"
        )
    {
        data = new(input);
        AddAll([
            .. input.Symbols,
            .. data.Symbols,
            .. sets.Symbols,
            measures,
            verdictOnly,
            Json,
            matrices,
            witness,
            decomposition,
            certificate,
            .. solver.Symbols,
        ]);
    }

    protected override Exit Run(ParseResult parsed)
    {
        string? witnessPath = parsed.GetValue(witness),
            decompositionPath = parsed.GetValue(decomposition),
            certificatePath = parsed.GetValue(certificate);
        var options = solver.Read(parsed, Terminal, certificatePath is null ? 1 : ShareBeforeCertificate);
        var set = sets.Read(parsed);
        var asked = Array.ConvertAll(Values.ParseQuantities(parsed.GetValue(measures) ?? "white"), Robustness);
        foreach (string path in new[] { witnessPath, decompositionPath }.OfType<string>())
            StateFile.CheckEnding(path);
        StateFlags.CheckOutputs(parsed.GetValue(input.State), witnessPath, decompositionPath, certificatePath);
        var (observed, source) = data.Open(parsed, Terminal, uncut: !set.IsForPairs);
        var plan = new SeparabilityPlan(set, asked, options) { StopsAtVerdict = parsed.GetValue(verdictOnly) };
        if (observed is not null)
        {
            var output = new DataOutput(
                parsed.GetValue(input.State),
                parsed.GetValue(Json),
                parsed.GetValue(matrices),
                witnessPath,
                certificatePath,
                decompositionPath is null ? null : decomposition.Name
            );
            return new DataRun(observed, data.Confidence(parsed), output, Terminal).Separable(plan);
        }

        var loaded = source!.ReadParties(uncut: !set.IsForPairs);
        string? cut = set.IsForPairs ? source.CutName() : null;
        Terminal.Note(loaded.Notes);
        plan = plan with
        {
            HighestLevel = certificatePath is null ? int.MaxValue : HighestCertifiable(loaded.State, set),
            Progress = (measure, bounds, verdict) =>
                Terminal.Progress(SeparabilityReport.Progress(set, measure, bounds, verdict)),
        };

        var clock = Stopwatch.StartNew();
        var results = plan.Run(loaded);
        var report = new SeparabilityReport(results, options.Tolerance, loaded.IsProjected, cut);
        Print(parsed, () => report.ToJson(loaded.Notes, clock.Elapsed, parsed.GetValue(matrices)), report.ToText);
        Terminal.Note(report.Notes);

        if (witnessPath is not null)
            Save(witnessPath, results[0].Witness, "W", "the lower bound is 0, so there is no witness");
        if (decompositionPath is not null)
            Save(decompositionPath, results[0].DecompositionTable(), "terms", "no product vectors were fitted");
        bool certified = certificatePath is null || Certify(certificatePath, results, options);
        return certified && report is { Status: SolveStatus.Solved, Verdict: not SeparabilityVerdict.Undecided }
            ? Exit.Done
            : Exit.Undecided;
    }

    private static Measure Robustness(Quantity quantity) =>
        quantity.Program is { } measure && quantity == Quantity.Of(measure)
            ? measure
            : throw new BadInputException(
                $"--measure takes white, absolute or global here, but it has \"{quantity}\"."
            );

    // The F# libraries are named only in the next two methods, so a run without a certificate never loads them.
    private bool Certify(string path, IReadOnlyList<SeparabilityResult> results, SolverOptions options) =>
        CertificateFile.TrySave(path, () => CertificateModule.ofBrackets(results), Terminal, options.Cancellation);

    // The highest level whose certificate is within the checker's limits. It throws if there is none.
    private static int HighestCertifiable(MultipartiteState state, SeparableSet set)
    {
        int level = 0;
        try
        {
            for (
                ;
                level < MostCertifiedLevels && set.For(state.Dims).Outer(level + 1, state.Dims) is { } outer;
                level++
            )
                CertificateModule.checkSize(state, outer);
        }
        catch (LimitExceededException) when (level > 0)
        {
            return level;
        }

        return Math.Max(1, level);
    }

    private void Save(string path, Matrix<Complex>? matrix, string name, string whyNot)
    {
        if (matrix is null)
            Terminal.Note($"{path} was not written: {whyNot}.");
        else
            StateFile.Write(path, matrix, name);
    }
}
