using System.Diagnostics;
using Unextendibility.Files;
using Unextendibility.Noise;
using Unextendibility.Quantum;
using Unextendibility.Sets;

namespace Unextendibility.Measures;

/// <summary>What to measure of a state or of a stack of states, and against which sets.</summary>
/// <param name="Sets">The sets, such as one for each k.</param>
/// <param name="Quantities">What to measure. Each comes with the robustness that it follows from.</param>
/// <param name="Options">Its time limit and its cancellation cover a whole run.</param>
public sealed record MeasurementPlan(
    IReadOnlyList<StateSet> Sets,
    IReadOnlyList<Quantity> Quantities,
    SolverOptions Options
)
{
    // Narrowing to a hundredth of the tolerance is cheap, and settles the last digit that is printed.
    private const double Polish = 0.01;

    /// <summary>Called during a solve of a single state with the set, the quantity and an estimate that is not proved.</summary>
    public Action<StateSet, Quantity, Interval>? Progress { get; init; }

    /// <summary>Called with the number of states of a stack that are done, from any thread.</summary>
    public Action<int>? StackProgress { get; init; }

    /// <summary>Whether each measurement holds its full results, which are too large to hold by default.</summary>
    public bool KeepsResults { get; init; }

    /// <summary>Receives each full result of a single state. <see cref="KeepsResults"/> is the plainer way.</summary>
    public Action<RobustnessResult>? Keep { get; init; }

    /// <summary>Whether each measurement holds the witness of its first robustness, if one was asked for.</summary>
    public bool KeepsWitnesses { get; init; }

    /// <summary>The infidelity that the bound on secret key allows.</summary>
    public double Infidelity { get; init; }

    /// <summary>The quantities of each measurement: those asked for, their robustnesses, and η with the absolute one.</summary>
    public IReadOnlyList<Quantity> Columns =>
        [
            .. Quantities
                .SelectMany(each =>
                    (Quantity[])
                        [
                            .. each.Program == Quantity.Eta.Program ? [Quantity.Eta] : (Quantity[])[],
                            each.Program is { } program ? Quantity.Of(program) : each,
                            each,
                        ]
                )
                .Distinct(),
        ];

    private bool GivesResults => KeepsResults || Keep is not null;

    private bool HasEntropy => Quantities.Contains(Quantity.RelativeEntropy);

    // The verdict needs a witness, so there is always a robustness.
    private Measure[] Programs =>
        [.. Quantities.Select(each => each.Program).OfType<Measure>().Distinct().DefaultIfEmpty(Measure.Global)];

    /// <summary>A request for more decimals, if the file's rounding leaves some verdicts undecided.</summary>
    public static string? RoundingNote(IEnumerable<Measurement> results) =>
        results.Where(result => result.IsWithinRounding).Select(result => result.K).ToArray() is [_, ..] ks
            ? $"The file's rounding could explain the lower bound at k = {Excerpt.List(ks.Select(k => Invariant($"{k}")))}, so the verdict is undecided. Save the state with more decimals."
            : null;

    /// <summary>Refuses a plan that is past a limit for this state, before any work.</summary>
    /// <exception cref="BadInputException">The plan is empty or does not apply, or a program is too large.</exception>
    public void Check(MultipartiteState state)
    {
        Check(state.Dims);
        // A single solve checks its own size, and can be interrupted while it does.
        if (Sets.Count == 1)
            return;
        var largest = Sets.MaxBy(set => set.K)!;
        if (!MaySandwich(largest))
            Robustness.Check(Programs[0], state, largest, Options);
        if (HasEntropy)
            RelativeEntropy.Check(state, largest, Options);
    }

    /// <summary>One result for each set. After a cancellation, those not yet started are left out, except the first.</summary>
    public IReadOnlyList<Measurement> Run(BipartiteState state) => Run(new MultipartiteState(state));

    /// <summary>The same for any number of parties.</summary>
    public IReadOnlyList<Measurement> Run(MultipartiteState state) => Run(new LoadedParties(state, []));

    /// <summary>As for a state, but a verdict allows for the rounding of the state's file.</summary>
    public IReadOnlyList<Measurement> Run(LoadedState loaded) => Run(LoadedParties.Of(loaded));

    /// <summary>The same for any number of parties.</summary>
    public IReadOnlyList<Measurement> Run(LoadedParties loaded)
    {
        using var deadline = Options.Start();
        Check(loaded.State);
        return Take(loaded, MakeAgenda(), Options.Until(deadline));
    }

    /// <summary>
    /// One result for each state, in order, solved in parallel. A state that is refused loses no other's result. One
    /// that was not started before a cancellation has no results.
    /// </summary>
    /// <param name="stack">The states.</param>
    /// <param name="uncut">Whether each factor is a party.</param>
    public IReadOnlyList<StackResult> Run(StateSource stack, bool uncut = false)
    {
        Check(stack.Parties(uncut).Dims);
        return StackRun.Run(this, stack, uncut);
    }

    internal Agenda MakeAgenda() => new(Columns, Programs);

    /// <summary>The options of a run, as each of its solves gets them.</summary>
    internal SolverOptions ForSolve(SolverOptions run) => run with { Polish = Polish, KeepsExtension = GivesResults };

    /// <summary>One result for each set, from the robustnesses that are solved already where there are any.</summary>
    internal List<Measurement> Take(
        LoadedParties loaded,
        Agenda agenda,
        SolverOptions options,
        Func<StateSet, Measure, Timed?>? ready = null
    )
    {
        List<Measurement> taken = [];
        for (int i = 0; i < Sets.Count && (i == 0 || !options.Cancellation.IsCancellationRequested); i++)
            taken.Add(Take(loaded, agenda, Sets[i], options, ready));
        return taken;
    }

    // A sandwich has bounds and a witness, but no extension for a full result.
    private bool MaySandwich(StateSet set) => set is PptSet && !GivesResults;

    private void Check(IReadOnlyList<int> dims)
    {
        BadInputException.ThrowIf(Sets.Count == 0 || Quantities.Count == 0, $"A plan needs a set and a quantity.");
        BadInputException.ThrowIf(
            Infidelity is not (>= 0 and < 1),
            $"The infidelity must lie in [0, 1), but it is {Infidelity}."
        );
        Options.Validate();
        foreach (var set in Sets)
        {
            set.CheckParties(dims);
            if (HasEntropy)
                RelativeEntropy.CheckOffered(set);
            if (
                !(set.CopiesOnlyB && set.HasExtensions)
                && Quantities.FirstOrDefault(each => each.IsUpperBound) is { } bound
            )
                throw new BadInputException(
                    $"The bound on {bound} is for two parties, of which only B is copied. Give -k instead of --copies."
                );
        }
    }

    private Measurement Take(
        LoadedParties loaded,
        Agenda agenda,
        StateSet set,
        SolverOptions options,
        Func<StateSet, Measure, Timed?>? ready
    )
    {
        var clock = Stopwatch.StartNew();
        double earlier = 0;
        List<RobustnessResult> results = [];
        var (verdict, status, beyondRounding) = (Verdict.Undecided, SolveStatus.Solved, false);
        SolverOptions Showing(Quantity quantity) =>
            ForSolve(options) with
            {
                Progress = Progress is null ? options.Progress : estimate => Progress(set, quantity, estimate),
            };
        // It goes first, because its limits are the tighter.
        var entropy = HasEntropy ? RelativeEntropy.Compute(loaded.State, set, Showing(Quantity.RelativeEntropy)) : null;
        status = entropy?.Status ?? status;
        if (entropy?.Lower > 0 && loaded.Shift is null)
            (verdict, beyondRounding) = (Verdict.Unextendible, true);
        foreach (var measure in agenda.Programs)
        {
            var known = ready?.Invoke(set, measure);
            var result = known?.Result
                ?? (
                    MaySandwich(set)
                        ? Sandwich.Compute(measure, loaded.State, set, Showing(Quantity.Of(measure)))
                        : Robustness.Compute(measure, loaded.State, set, Showing(Quantity.Of(measure)))
                );
            earlier += known?.Seconds ?? 0;
            results.Add(result);
            Keep?.Invoke(result);
            verdict = result.Verdict > verdict ? result.Verdict : verdict;
            status = result.Status > status ? result.Status : status;
            // The witness exceeds its level on the set by this much.
            double excess = (NoiseModel.Of(measure).Top - NoiseModel.Of(measure).Bottom) * result.Lower;
            beyondRounding |=
                result.Verdict == Verdict.Unextendible && excess > (loaded.Shift?.Invoke(result.Witness) ?? 0);
        }

        Interval Solved(Measure program) => results[Array.IndexOf(agenda.Programs, program)].Bounds;
        Interval BoundsOn(Quantity quantity) =>
            quantity.Program is not { } program
                ? entropy!.Bounds
                : quantity.Derive?.Invoke(Solved(program), set, Infidelity) ?? Solved(program);
        bool within = verdict == Verdict.Unextendible && !beyondRounding;
        return new(
            set,
            [.. agenda.Columns.Select(each => (each, BoundsOn(each)))],
            within ? Verdict.Undecided : verdict,
            status,
            earlier + clock.Elapsed.TotalSeconds
        )
        {
            IsWithinRounding = within,
            IsProjected = loaded.IsProjected,
            Witness = KeepsWitnesses && Quantities.Any(each => each.Program is not null) ? results[0].Witness : null,
            Results = KeepsResults ? results : [],
        };
    }

    /// <summary>What follows from the quantities, worked out once for a whole run.</summary>
    internal sealed record Agenda(IReadOnlyList<Quantity> Columns, Measure[] Programs);
}
