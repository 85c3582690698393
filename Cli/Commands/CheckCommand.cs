using System.Text.Json.Nodes;
using Unextendibility.Conjectures;
using Unextendibility.Files;
using Unextendibility.Proofs;

namespace Unextendibility.Cli.Commands;

internal sealed class CheckCommand : Subcommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A certificate from measure, separable, fuzz or search, or - for standard input.",
    };

    private readonly Option<string?> state = Flags.State("Also confirm that it is about this file or named state.");
    private readonly StateFlags input = new();

    public CheckCommand(Terminal terminal)
        : base(
            terminal,
            "check",
            "Prove a certificate in exact arithmetic, without the solver.",
            "unext check certificate.json --state rho.npy"
        ) => AddAll([file, state, input.Dims, .. input.Reading, Json]);

    protected override Exit Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(file);
        string? given = parsed.GetValue(state);
        BadInputException.ThrowIf((path, given) is ("-", "-"), $"Only one of FILE and --state can be standard input.");
        foreach (var flag in input.Reading.Append(input.Dims).OfType<Option>())
        {
            if (given is null && parsed.GetResult(flag) is { Implicit: false })
                throw new BadInputException($"{flag.Name} says how to read --state. Give --state too.");
        }

        var certificate = Terminal.UntilInterrupted(() =>
            path == "-" ? CertificateModule.read(Terminal.OpenInput()) : CertificateModule.load(path)
        );
        var claims = CertificateModule.claimsOnData(certificate);
        BadInputException.ThrowIf(
            given is not null && !claims.IsEmpty,
            $"This certificate is about every state that meets its premises, and not about one. Leave --state out."
        );
        var source = given is null ? null : Open(parsed, given, certificate);
        var proved = Terminal.UntilInterrupted(() => Evidence.check(certificate));
        if (proved.IsError)
            return Invalid(parsed, proved.ErrorValue);

        Coverage? coverage = null;
        if (source is not null)
        {
            var confirmed = Terminal.UntilInterrupted(() =>
                CoverageModule.confirm(source, certificate, proved.ResultValue.Bounds)
            );
            if (confirmed.IsError)
                return Invalid(parsed, confirmed.ErrorValue);
            coverage = confirmed.ResultValue;
            Terminal.Note(coverage.Notes);
        }

        var report = new CheckReport(proved.ResultValue, CertificateModule.point(certificate)?.Value, coverage, claims);
        Print(parsed, report.ToJson, report.ToText);
        return Exit.Done;
    }

    // A file that does not say how it splits is read with the certificate's dimensions.
    private StateSource Open(ParseResult parsed, string given, Certificate certificate)
    {
        var source = input.Open(parsed, Terminal, given);
        int[] dims = [.. CertificateModule.dims(certificate)];
        if (source.SplitAs(dims) is not { } split)
            return source;
        Terminal.Note($"The state is taken as {string.Join('x', dims)}, as in the certificate.");
        return split;
    }

    private Exit Invalid(ParseResult parsed, string reason)
    {
        Print(
            parsed,
            () => new JsonObject { ["valid"] = false, ["reason"] = reason },
            () => $"invalid: {CheckReport.Visible(reason)}"
        );
        return Exit.Refuted;
    }
}
